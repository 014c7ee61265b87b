import { checkCount, checkDuration, oneLine } from "../../either/_message/mod.ts";
import { pipe } from "../../function/mod.ts";
import { describeFailure } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";
import * as Stream from "../../io/stream/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import { deepEqual } from "../../predicate/mod.ts";
import { cannot, checkHandler, checkOptions, SELECTION, type Selection } from "./_client/mod.ts";
import { keyOf, refOf, WorkQueue } from "./_watch/mod.ts";
import type { Env } from "./client.ts";
import type { Failure } from "./error.ts";
import type { Kind, KubeObject, Ref } from "./kind.ts";
import { watch } from "./watch.ts";

/** Which objects a controller reconciles, and how. `E` is how a reconcile fails, and `F` and `R` are of `triggers`. */
export interface ControllerOptions<E = unknown, O = KubeObject, F = never, R = unknown> extends Selection {
  /** How many objects may be reconciled at once. The default is 1. */
  readonly concurrency?: number | undefined;
  /** Kinds whose objects, when they change, have their owners reconciled. They are watched in the same `namespace`. */
  readonly owns?: readonly Kind<KubeObject>[] | undefined;
  /**
   * More objects to reconcile, such as those that refer to a Secret which has changed. They go through the same queue. If
   * the stream ends the controller goes on, and if it fails the controller ends.
   */
  readonly triggers?: Stream.Stream<F, Ref, R> | undefined;
  /**
   * Lets a change count only if this gives another result than before, by deep equality. With
   * `(it) => it.metadata?.generation`, writing a status causes no reconcile. The start of a deletion always counts.
   */
  readonly when?: ((object: O) => unknown) | undefined;
  /** The milliseconds after which all objects are reconciled again, changed or not. By default they never are. */
  readonly resync?: number | undefined;
  /**
   * Receives each failure that will be tried again: a reconcile's with its object, and a watch's without. By default it
   * is printed to standard error.
   */
  readonly onError?: ((error: E | Failure, ref?: Ref) => void) | undefined;
}

/**
 * Calls `reconcile` for each object at the start, and whenever one changes or is deleted, until it is cancelled. One
 * object is never reconciled twice at once, and a burst of changes is one call. A reconcile that fails is reported and
 * tried again with backoff, and one that gives `{ after: ms }` is called again then. A defect ends the controller, and
 * so does what ends a {@link watch}.
 *
 * @example
 * ```ts
 * import { Either, IO, Option, pipe } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const kube = Kube.fakeClient([{ apiVersion: "v1", kind: "Pod", metadata: { name: "web" } }]);
 * const names = IO.queue<string>(10);
 * const first = pipe(names.take(), IO.alongside(Kube.controller(pods, ({ name }) => names.offer(name))));
 * assertEquals(await IO.run(first, { env: { kube } }), Either.right(Option.some("web")));
 * ```
 */
export function controller<T extends IO.AnyIO, O extends KubeObject = KubeObject, F = never, R = unknown>(
  kind: Kind<O>,
  reconcile: (ref: { readonly namespace?: string; readonly name: string }) => T,
  options: ControllerOptions<IO.FailureOf<T>, NoInfer<O>, F, R> = {},
): IO.IO<Failure | Given<F>, never, Env & IO.EnvOf<T> & Given<R>> {
  checkOptions(options, ...SELECTION, "concurrency", "owns", "triggers", "when", "resync", "onError");
  const { concurrency = 1, owns = [], triggers = Stream.empty, when, resync = Infinity, onError, ...selection } =
    options;
  checkCount("concurrency", concurrency, 1);
  checkDuration("resync", resync);
  if (resync === 0) throw new RangeError("resync must be above 0. To do without, leave it out");
  checkHandler("onError", onError);
  checkHandler("when", when);
  const report = (onError ?? printer(kind)) as (error: unknown, ref?: Ref) => void;
  const isPicky = !!(selection.labelSelector || selection.fieldSelector);

  return IO.gen(function* () {
    const workQueue = new WorkQueue();
    /** The objects that exist, each with what `when` last made of it. */
    const existing = new Map<string, unknown>();
    const synced = IO.queue<void>(Infinity);

    const followOwn = pipe(
      watch(kind, { ...selection, onError }),
      Stream.forEach(({ type, object }) => {
        if (type === "Synced") return void synced.tryOffer();
        const key = keyOf(object.metadata);
        const state = when && type !== "Deleted" && [when(object), !!object.metadata?.deletionTimestamp];
        if (type !== "Modified" || !when || !deepEqual(state)(existing.get(key))) workQueue.add(key);
        if (type === "Deleted") existing.delete(key);
        else existing.set(key, state);
      }),
    );

    const { kube } = yield* IO.ask<Env>();
    const followTriggers = pipe(
      triggers,
      Stream.forEach(({ name, namespace = selection.namespace ?? kube.namespace }: Ref) => {
        if (!name) throw new TypeError("A trigger must be a Ref with a name");
        workQueue.add(keyOf({ name, namespace: kind.namespaced ? namespace : undefined }));
      }),
      IO.flatMap(() => IO.callback<never, never>(() => {})),
    );

    function followOwned(owned: Kind<KubeObject>): IO.IO<Failure, void, Env> {
      // An owner must also hear of an object that was taken from it, or whose deletion was not seen.
      const ownersByKey = new Map<string, string[]>();
      return pipe(
        watch(owned, { namespace: owned.namespaced ? selection.namespace : undefined, onError }),
        Stream.forEach(({ type, object }) => {
          if (type === "Synced") return void synced.tryOffer();
          const key = keyOf(object.metadata);
          const owners = ownersOf(object, kind);
          // An owner that the selectors leave out is not this controller's.
          for (const owner of [...ownersByKey.get(key) ?? [], ...owners]) {
            if (!isPicky || existing.has(owner)) workQueue.add(owner);
          }
          if (type === "Deleted" || owners.length === 0) ownersByKey.delete(key);
          else ownersByKey.set(key, owners);
        }),
      );
    }

    const attempt = IO.fn(function* (key: string) {
      workQueue.started(key);
      const result = yield* IO.either(reconcile(refOf(key)) as IO.AnyIO as IO.IO<unknown, unknown>);
      if (result._tag === "Right") return workQueue.succeeded(key, delayIn(result.right));
      report(result.left, refOf(key));
      workQueue.failed(key);
    });

    const followers = [followOwn, ...owns.map(followOwned)];
    const reconciling = pipe(
      Stream.fromQueue(workQueue.queue),
      Stream.mapIO(attempt, { concurrency, ordered: false }),
      Stream.forEach(() => {}),
    );
    // It waits for every list, so that a kind which cannot be watched is found before anything is changed.
    const work = pipe(IO.forEach(followers, () => synced.take()), IO.flatMap(() => reconciling));
    const resyncing = IO.gen(function* () {
      for (;;) {
        yield* IO.sleep(resync);
        for (const key of existing.keys()) workQueue.addUnlessFailing(key);
      }
    });
    const parts = [work, workQueue.runTimers, ...followers, followTriggers, ...resync < Infinity ? [resyncing] : []];
    return (yield* IO.race(parts)) as never;
  }) as IO.IO<never, never>;
}

/** The keys of an object's owners of one kind, in any version of it. */
function ownersOf({ metadata }: KubeObject, { group, kind, namespaced }: Kind<KubeObject>): string[] {
  if (namespaced && !metadata?.namespace) return [];
  const owners: readonly { apiVersion?: string; kind: string; name: string }[] = metadata?.ownerReferences ?? [];
  return owners
    .filter((owner) => owner.kind === kind && owner.apiVersion?.replace(/\/?[^/]*$/, "") === group)
    .map(({ name }) => keyOf({ namespace: namespaced ? metadata!.namespace : undefined, name }));
}

/** After how long a reconcile wants to be called again. A moment that has passed means now. */
function delayIn(result: unknown): number | undefined {
  const { after } = Object(result);
  if (after === undefined) return undefined;
  if (typeof after !== "number" || Number.isNaN(after)) {
    throw new TypeError(`The after of a reconcile must be a number of milliseconds, but is ${oneLine(String(after))}`);
  }
  return Math.max(0, after);
}

function printer(kind: Kind<KubeObject>): (error: unknown, ref?: Ref) => void {
  return (error, ref) => {
    const what = cannot({ verb: "reconcile", kind, on: "object", ...ref });
    console.error("%s", `${what}, and will try again: ${describeFailure(error, true).replace("error: ", "")}`);
  };
}
