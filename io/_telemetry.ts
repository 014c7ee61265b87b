import { tagOf } from "../option/_shape/mod.ts";
import {
  CANCELLED,
  type Exit,
  type Fiber,
  type Next,
  outcomeOf,
  SUCCESS,
  tracedFrames,
  unit,
  wait,
  withFiber,
} from "./_runtime/mod.ts";
import type { IO } from "./io.ts";

/** What a span says about its work. `undefined` is left out. */
export type SpanAttributes = {
  readonly [name: string]:
    | string
    | number
    | boolean
    | readonly string[]
    | readonly number[]
    | readonly boolean[]
    | undefined;
};

/** The part of OpenTelemetry's API that is used. Deno, or an SDK, puts it in a global, so it needs no import. */
interface Telemetry {
  readonly trace: { getTracer(name: string): { startSpan(name: string, options: object, parent: SpanContext): Span } };
  readonly context: { active(): SpanContext; with<A>(context: SpanContext, fn: () => A): A };
}

interface SpanContext {
  getValue(key: symbol): unknown;
  setValue(key: symbol, value: unknown): SpanContext;
}

/** A span of OpenTelemetry. */
export interface Span {
  readonly kind?: number;
  setAttribute(name: string, value: string): void;
  updateName(name: string): void;
  setStatus(status: { code: number; message: string }): void;
  recordException(error: Error): void;
  end(): void;
}

const API = /* @__PURE__ */ Symbol.for("opentelemetry.js.api.1");
const SPAN = /* @__PURE__ */ Symbol.for("OpenTelemetry Context Key SPAN");
const OWN_SPAN = /* @__PURE__ */ Symbol.for("penstock.span");
/** Deno keeps both values of an attribute that is set twice. */
const SET_AT_END = ["penstock.outcome", "error.type"];
// The kinds of span, and the status of one that has failed.
const INTERNAL = 0;
const SERVER = 1;
const CLIENT = 2;
const ERROR = 2;

type Around = <E, A, R>(self: IO<E, A, R>) => IO<E, A, R>;

/** `IO.span`. */
export const internalSpan = (name: string, attributes?: SpanAttributes): Around =>
  spanOfKind(INTERNAL, name, attributes);

/** Works as `IO.span`, for a call to another system. */
export const clientSpan = (name: string, attributes?: SpanAttributes): Around => spanOfKind(CLIENT, name, attributes);

/** Whether spans are recorded. */
export const tracing = (): boolean => telemetry() !== undefined;

/** The span that the caller is inside of, if spans are recorded. */
export const activeSpan = (): Span | undefined => telemetry()?.context.active().getValue(SPAN) as Span | undefined;

/** Calls Deno's `fetch`, which leaves its own span active if there is no async context at all. */
export function keepingSpan<A>(fn: () => A): A {
  const context = telemetry()?.context;
  return context ? context.with(context.active(), fn) : fn();
}

/**
 * The span of the server whose handler is being called. Our own spans are seen through. Deno does not tell a span's kind,
 * so one that the user has started with OpenTelemetry's API is told from it only under an SDK.
 */
export function serverSpan(): Span | undefined {
  const context = telemetry()?.context.active();
  const own = context?.getValue(OWN_SPAN) as OwnSpan | undefined;
  const active = context?.getValue(SPAN) as Span | undefined;
  const found = own && own.span === active ? own.foreign : active;
  return (found?.kind ?? SERVER) === SERVER ? found : undefined;
}

/** Our innermost span, and the nearest around it that is not ours. */
interface OwnSpan {
  readonly span: Span;
  readonly foreign: Span | undefined;
}

function telemetry(): Telemetry | undefined {
  const api = (globalThis as { [API]?: Partial<Telemetry> })[API];
  if (!api?.trace) return undefined;
  return api.context ? api as Telemetry : { trace: api.trace, context: NO_MANAGER };
}

/** An SDK need not have a context manager. Our spans then nest by their fibers alone. */
const NO_MANAGER: Telemetry["context"] = { active: () => contextOf(new Map()), with: (_, fn) => fn() };

function contextOf(values: ReadonlyMap<symbol, unknown>): SpanContext {
  return { getValue: (key) => values.get(key), setValue: (key, value) => contextOf(new Map(values).set(key, value)) };
}

function spanOfKind(kind: number, name: string, given: SpanAttributes = {}): Around {
  return (self) =>
    withFiber((fiber) => {
      const api = telemetry();
      if (!api) return self;
      const { run, inherited: { span: outer } } = fiber;
      const parent = api.context === NO_MANAGER && outer ? outer as SpanContext : api.context.active();
      // Fibers in different spans wake each other, so from now on each is put in its own, or else in that of the run.
      run.advance ??= (ready) =>
        api.context.with((ready as Partial<Fiber>).inherited?.span as SpanContext ?? parent, () => ready.advance());
      const attributes = Object.fromEntries(
        Object.entries(given).filter(([name, value]) => value !== undefined && !SET_AT_END.includes(name)),
      );
      const started = api.trace.getTracer("@penstock/fp").startSpan(name, { kind, attributes }, parent);

      fiber.guard((exit) => {
        end(started, fiber.unlessStopping(exit));
        fiber.mask((moved) => exit.op === SUCCESS ? moved : exit);
        return moveTo(fiber, outer, exit.op === SUCCESS ? exit : unit);
      });
      const own: OwnSpan = { span: started, foreign: serverSpan() };
      return moveTo(fiber, parent.setValue(SPAN, started).setValue(OWN_SPAN, own), self);
    });
}

/** A context is entered by a call, so the fiber leaves the run loop and comes back. */
function moveTo(fiber: Fiber, context: unknown, next: Next): Next {
  fiber.inherited = { ...fiber.inherited, span: context };
  return wait(() => fiber.resumeFirst(next));
}

function end(span: Span, exit: Exit): void {
  const { op, data } = exit;
  span.setAttribute("penstock.outcome", outcomeOf(exit)._tag);
  if (op !== SUCCESS && op !== CANCELLED) {
    const isError = data instanceof Error;
    span.setAttribute("error.type", String(tagOf(data) ?? (isError ? data.name : "_OTHER")));
    const error = isError ? fitForSpan(data) : undefined;
    span.setStatus({ code: ERROR, message: error?.message ?? (typeof data === "string" ? data : "") });
    if (error) span.recordException(error);
  }
  span.end();
}

/** The field in which an error whose message may quote data has another, for spans. It is not enumerable. */
export const SPAN_MESSAGE = "~spanMessage";

function fitForSpan(error: Error): Error {
  // An error around it is likely to repeat its message.
  const message: string | undefined = Reflect.get(error, SPAN_MESSAGE) ?? Object(error.cause)[SPAN_MESSAGE];
  if (message === undefined) return error;
  return { name: error.name, message, stack: [`${error.name}: ${message}`, ...tracedFrames(error)].join("\n") };
}
