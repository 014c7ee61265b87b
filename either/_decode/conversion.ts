// Checks a record whose source cannot hold every kind of value: a query, a form, a line of CSV or a row of SQLite.
//
// A value is converted only once the schema has refused it and asked for another kind, so what passes as it is stays as
// it is. If the schema has no use at all for that value's kind there, later records are converted before they are tried.

import type { Schema, SchemaIssue, SchemaResult } from "../schema.ts";
import { applySchema, keysOf } from "./schema.ts";
import { type DeclaredField, declaredFields, type Kind, wantedBy } from "./wanted.ts";

/** How the values of one kind of source become others. */
export interface Conversion {
  /** Gives a value of one of the wanted kinds, or `undefined` if this is none of them. */
  convert(value: unknown, wanted: readonly Kind[]): unknown;
  /** Whether the source has only text. Empty text then stands for no value, unless the schema takes it. */
  readonly isText: boolean;
  /** What has been found out about each schema. */
  readonly learnt: WeakMap<object, Learnt>;
}

interface Learnt {
  readonly declared: ReadonlyMap<string, DeclaredField>;
  /** The fields that are converted before the first try. With no kinds, only empty text is. */
  readonly ahead: Map<string, readonly Kind[]>;
}

type Fields = Record<string, unknown>;
type Verdict = SchemaResult | Promise<SchemaResult>;

/** A schema that stops at its first issue needs a round for each field. */
const MOST_ROUNDS = 64;
/** The names of a record's fields may be a stranger's. */
const MOST_LEARNT = 1_000;

/** Applies a schema to a record, and converts the fields that it wants otherwise. The record itself is not changed. */
export function applyConverting(
  schema: Schema<unknown>,
  record: Fields,
  conversion: Conversion,
  canWait = true,
): Verdict {
  const learnt = conversion.learnt.get(schema) ?? startLearning(schema, conversion);
  return new Attempt(schema, record, conversion, learnt, canWait).start();
}

function startLearning(schema: Schema<unknown>, conversion: Conversion): Learnt {
  const learnt: Learnt = { declared: declaredFields(schema), ahead: new Map() };
  for (const [name, { kinds, hasDefault }] of conversion.isText ? learnt.declared : []) {
    // No refusal would come from a schema that coerces empty text to 0, or that falls back on a default.
    if (kinds.length > 0 && !kinds.includes("string")) learnt.ahead.set(name, hasDefault ? kinds : []);
  }
  conversion.learnt.set(schema, learnt);
  return learnt;
}

/** The rounds for one record. */
class Attempt {
  readonly #fields: Fields;
  #rounds = 0;
  /** What was said of each empty text that has been taken out, if it was refused for more than being text. */
  #saidOfEmpty: Map<unknown, SchemaIssue> | undefined;

  constructor(
    private readonly schema: Schema<unknown>,
    private readonly record: Fields,
    private readonly conversion: Conversion,
    private readonly learnt: Learnt,
    private readonly canWait: boolean,
  ) {
    this.#fields = { ...record };
  }

  start(): Verdict {
    for (const [name, wanted] of this.learnt.ahead) {
      if (Object.hasOwn(this.#fields, name)) this.#convertField(name, wanted);
    }
    return this.#round();
  }

  #round(): Verdict {
    const verdict = applySchema(this.schema, this.#fields, this.canWait);
    return verdict instanceof Promise ? verdict.then((result) => this.#judge(result)) : this.#judge(verdict);
  }

  #judge(result: SchemaResult): Verdict {
    if (!result.issues) return result;
    const isFirst = this.#rounds++ === 0;
    if (isFirst) this.#copyLists();
    const mend = (issue: SchemaIssue) => (isFirst && this.#undoAhead(issue)) || this.#mend(issue);
    const mended = this.#rounds < MOST_ROUNDS ? result.issues.filter(mend) : [];
    if (mended.length > 0) return this.#round();
    return { issues: Array.from(result.issues, (issue) => this.#saidOfEmpty?.get(keysOf(issue)[0]) ?? issue) };
  }

  /** So that converting an item leaves the record's own list alone. */
  #copyLists(): void {
    for (const [name, value] of Object.entries(this.#fields)) if (Array.isArray(value)) this.#fields[name] = [...value];
  }

  /** What was learnt from another record may not hold for this one, if the schema has variants. */
  #undoAhead(issue: SchemaIssue): boolean {
    const [name] = keysOf(issue);
    if (typeof name !== "string" || !this.learnt.ahead.has(name) || !wantedBy(issue)) return false;
    const given = this.record[name];
    if (given === "" || given === this.#fields[name] || Array.isArray(given)) return false;
    this.#fields[name] = given;
    return true;
  }

  /** Converts the value that an issue is about, and tells whether it could. */
  #mend(issue: SchemaIssue): boolean {
    const [name, index] = keysOf(issue);
    if (typeof name !== "string" || !Object.hasOwn(this.#fields, name)) return false;
    const asked = wantedBy(issue);
    const declared = this.learnt.declared.get(name);
    if (index !== undefined) return !!asked && this.#convertItem(name, index, [...asked, ...declared?.itemKinds ?? []]);

    const value = this.#fields[name];
    const wanted = asked ? [...asked, ...declared?.kinds ?? []] : [];
    if (!this.#convertField(name, wanted)) return false;
    const hasNoUseForKind = wanted.length > 0 && !wanted.includes(kindOf(value));
    if (hasNoUseForKind && this.learnt.ahead.size < MOST_LEARNT) this.learnt.ahead.set(name, wanted);
    if (!hasNoUseForKind && value === "") (this.#saidOfEmpty ??= new Map()).set(name, issue);
    return true;
  }

  #convertField(name: string, wanted: readonly Kind[]): boolean {
    if (this.conversion.isText && this.#fields[name] === "") {
      const declared = this.learnt.declared.get(name);
      if (declared?.isRequired && declared.kinds.includes("null")) this.#fields[name] = null;
      else delete this.#fields[name];
      return true;
    }
    const converted = this.conversion.convert(this.#fields[name], wanted);
    if (converted !== undefined) this.#fields[name] = converted;
    return converted !== undefined;
  }

  #convertItem(name: string, index: string | number, wanted: readonly Kind[]): boolean {
    const list = this.#fields[name];
    if (!Array.isArray(list) || typeof index !== "number") return false;
    // A list holds no lists.
    const converted = this.conversion.convert(list[index], wanted.filter((kind) => kind !== "array"));
    if (converted !== undefined) list[index] = converted;
    return converted !== undefined;
  }
}

function kindOf(value: unknown): Kind {
  return value instanceof Date ? "date" : typeof value as Kind;
}
