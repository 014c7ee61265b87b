// What a JSON Schema says of one value within some data.

import { branchesOf, type JsonSchema } from "../../either/_decode/mod.ts";

const ANYTHING: JsonSchema = {};

export class Shape {
  /** The forms that the value may have. A union gives several. */
  readonly #forms: readonly JsonSchema[];

  /** Of a union's variants, those that an object cannot be are left out, unless that is all of them. */
  constructor(private readonly root: JsonSchema, given: readonly JsonSchema[], value: unknown) {
    const all = given.length === 1 ? branchesOf(given[0]!, root) : given.flatMap((form) => branchesOf(form, root));
    const fitting = all.length > 1 ? all.filter((form) => fits(form, Object(value))) : all;
    this.#forms = fitting.length > 0 ? fitting : all;
  }

  /** Whether nothing is said of it. */
  get isAnything(): boolean {
    return this.#forms.some(({ type }) => type === undefined);
  }

  /** Whether it may be a Date, and no text. */
  get isDate(): boolean {
    const types = this.#forms.flatMap(({ type }) => type ?? "string");
    return types.includes("date") && !types.includes("string");
  }

  /** Whether it may have this field. */
  allows(key: string): boolean {
    return this.#forms.some((form) => formsAt(form, key).length > 0);
  }

  /** The shape of the field or the item that has this value. */
  at(key: string | number, value: unknown): Shape {
    return new Shape(this.root, this.#forms.flatMap((form) => formsAt(form, key)), value);
  }
}

function formsAt(form: JsonSchema, key: string | number): JsonSchema[] {
  const { type, properties, additionalProperties, patternProperties = {}, prefixItems, items } = form;
  if (type === undefined) return [ANYTHING];
  if (typeof key === "number") return type === "array" ? [prefixItems?.[key] ?? items ?? ANYTHING] : [];
  if (type !== "object") return [];
  if (properties && Object.hasOwn(properties, key)) return [properties[key]!];
  const others = [...Object.values(patternProperties), ...additionalProperties ? [Object(additionalProperties)] : []];
  return others.length > 0 || properties ? others : [ANYTHING];
}

/** Whether an object has the required fields of a form, and its literals. */
function fits({ required = [], properties = {} }: JsonSchema, value: Record<string, unknown>): boolean {
  return required.every((key) => {
    const field = properties[key] ?? ANYTHING;
    const literals = "const" in field ? [field.const] : field.enum;
    return key in value && (literals?.includes(value[key]) ?? true);
  });
}
