/** Told of a cancellation. What it returns is waited for. */
type Watcher = (reason: unknown) => Promise<unknown> | void;

const owners = /* @__PURE__ */ new WeakMap<AbortSignal, CancelScope>();

/** The cancellation of one request, or of a part of its handling. Unlike an AbortSignal, it costs almost nothing. */
export class CancelScope {
  #cancelled: { readonly reason: unknown } | undefined;
  #watchers: Set<Watcher> | undefined;
  #signal: AbortSignal | undefined;
  /** When the nearest timeout expires, on the scale of `Date.now()`. */
  readonly deadline: number | undefined;
  /** Cancelled as soon as `serve` starts to stop, for work that would never end by itself. */
  stopping: CancelScope | undefined;

  /** A scope that is cancelled with a signal. For that of a context, it is the context's own. */
  static of(signal: AbortSignal): CancelScope {
    const known = owners.get(signal);
    if (known) return known;
    const scope = new CancelScope();
    owners.set(signal, scope);
    if (signal.aborted) scope.cancel(signal.reason);
    else signal.addEventListener("abort", () => scope.cancel(signal.reason), { once: true });
    return scope;
  }

  constructor(readonly parent?: CancelScope, ms: number = Infinity) {
    this.stopping = parent?.stopping;
    this.deadline = ms === Infinity ? parent?.deadline : Math.min(parent?.deadline ?? Infinity, Date.now() + ms);
  }

  get cancelled(): { readonly reason: unknown } | undefined {
    return this.#cancelled ?? this.parent?.cancelled;
  }

  /** Whether anything would hear of a cancellation. */
  get watched(): boolean {
    return (this.#watchers?.size ?? 0) > 0;
  }

  get signal(): AbortSignal {
    if (this.#signal) return this.#signal;
    const controller = new AbortController();
    if (this.cancelled) controller.abort(this.cancelled.reason);
    else this.watch((reason) => controller.abort(reason));
    owners.set(controller.signal, this);
    return this.#signal = controller.signal;
  }

  watch(watcher: Watcher): void {
    this.#watchers ??= new Set();
    this.#watchers.add(watcher);
    this.parent?.watch(watcher);
  }

  unwatch(watcher: Watcher): void {
    this.#watchers?.delete(watcher);
    this.parent?.unwatch(watcher);
  }

  /** Cancels the work in it, and waits for its cleanup. */
  cancel(reason: unknown): Promise<unknown> {
    this.#cancelled ??= { reason };
    return Promise.allSettled([...this.#watchers ?? []].map((watcher) => watcher(reason)));
  }
}
