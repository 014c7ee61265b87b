// What a schema wants of a field. Standard Schema cannot be asked that, but its issues say so, and so does the JSON
// Schema that some libraries give.

import type { Schema, SchemaIssue } from "../schema.ts";

/** A kind of value, in the words of JSON Schema where that has one. */
export type Kind = "string" | "number" | "boolean" | "bigint" | "date" | "array" | "object" | "null";

/** The fields in which Zod, Valibot and ArkType say what they wanted. */
interface Detailed extends SchemaIssue {
  readonly expected?: unknown;
  readonly kind?: unknown;
  readonly code?: unknown;
  readonly values?: unknown;
  readonly options?: unknown;
  readonly errors?: unknown;
  readonly unionErrors?: readonly { readonly issues: readonly SchemaIssue[] }[];
}

const WORDS: readonly (readonly [Kind, RegExp])[] = [
  ["string", /\bstring\b|""/i],
  // Also a number among the choices, as in `(1 | 2)` or `"a", 1 or 2`.
  ["number", /\b(number|int)\b|(^|[(|,] ?| or )-?\d+(?![\dn])/i],
  ["boolean", /\b(boolean|true|false)\b/i],
  ["bigint", /\b(bigint|\d+n)\b/i],
  ["date", /\bdate\b/i],
  ["array", /\b(array|tuple)\b/i],
  ["object", /\b(object|record)\b/i],
];

/** The kinds that an issue asks for, or `undefined` if it is not about the kind of a value, but its length or the like. */
export function wantedBy(issue: SchemaIssue): Kind[] | undefined {
  const words = expectedIn(issue);
  return words.trim() === "" ? undefined : WORDS.filter(([, pattern]) => pattern.test(words)).map(([kind]) => kind);
}

function expectedIn({ expected, kind, code, values, options, errors, unionErrors, message }: Detailed): string {
  if (kind === "validation") return "";
  // What is in quotes is a text that would do, and not a type.
  if (typeof expected === "string") return expected.replace(/"(?:[^"\\]|\\.)*"/g, '""');
  const literals = values ?? options ?? (expected === undefined ? undefined : [expected]);
  if (Array.isArray(literals)) return literals.map((value) => typeof value).join(" ");
  const branches = errors ?? unionErrors?.map(({ issues }) => issues);
  if (Array.isArray(branches)) return branches.flat().map(expectedIn).join(" ");
  return code === undefined ? message : "";
}

/** The part of JSON Schema that is read here. */
export interface JsonSchema {
  readonly $ref?: string;
  readonly $defs?: Readonly<Record<string, JsonSchema>>;
  readonly allOf?: readonly JsonSchema[];
  readonly type?: string | readonly string[];
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: JsonSchema | boolean;
  readonly patternProperties?: Readonly<Record<string, JsonSchema>>;
  readonly items?: JsonSchema;
  readonly prefixItems?: readonly JsonSchema[];
  readonly default?: unknown;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
}

/** What a record's JSON Schema says of one field. */
export interface DeclaredField {
  /** It is empty if the field may be anything, or is of a kind that JSON lacks. */
  readonly kinds: readonly Kind[];
  readonly itemKinds: readonly Kind[];
  readonly isRequired: boolean;
  /** Whether it has a default or a fallback, and so may never be refused. */
  readonly hasDefault: boolean;
}

/** The fields that a schema declares. There are none unless it has a JSON Schema, as those of Zod 4 and ArkType do. */
export function declaredFields(schema: Schema<unknown>): Map<string, DeclaredField> {
  const root = jsonSchemaOf(schema);
  return new Map(
    propertiesOf(root).map(({ name, schemas, isRequired }) => {
      const forms = schemas.flatMap((field) => branchesOf(field, root));
      return [name, {
        kinds: kindsOf(forms),
        itemKinds: kindsOf(forms.flatMap(({ items }) => items ? branchesOf(items, root) : [])),
        isRequired,
        hasDefault: schemas.some((field) => field.default !== undefined),
      }];
    }),
  );
}

/** The properties of a record, or of a union of records, each with its schema in every variant that has it. */
export function propertiesOf(root: JsonSchema): { name: string; schemas: JsonSchema[]; isRequired: boolean }[] {
  const variants = branchesOf(root, root);
  const names = new Set(variants.flatMap(({ properties = {} }) => Object.keys(properties)));
  return [...names].map((name) => ({
    name,
    schemas: variants.flatMap(({ properties }) => properties?.[name] ?? []),
    isRequired: variants.every(({ required }) => required?.includes(name)),
  }));
}

/**
 * The JSON Schema of a schema's input, in which a Date has the form `date`, and all else that JSON Schema cannot say is
 * "anything". It throws if the schema gives none.
 */
export function askJsonSchema(schema: Schema<unknown>, date: object): JsonSchema {
  type Described = { readonly "~standard"?: { readonly jsonSchema?: { input(options: object): JsonSchema } } };
  type Typed = { readonly type?: string };
  const { jsonSchema } = (schema as Described)["~standard"] ?? {};
  if (!jsonSchema) throw new TypeError("it has no ~standard.jsonSchema");
  // Zod, ArkType and Valibot each have their own options for that.
  const libraryOptions = {
    unrepresentable: "any",
    override: (at: { zodSchema: Typed; jsonSchema: object }) =>
      at.zodSchema.type === "date" && Object.assign(at.jsonSchema, date),
    fallback: { date: () => date, default: ({ base }: { base: object }) => base },
    errorMode: "ignore",
    overrideSchema: ({ valibotSchema }: { valibotSchema: Typed }) => valibotSchema.type === "date" ? date : undefined,
  };
  return jsonSchema.input({ target: "draft-2020-12", libraryOptions });
}

/** As {@link askJsonSchema}, with the type `date` for a Date. A schema that gives none may be anything. */
export function jsonSchemaOf(schema: Schema<unknown>): JsonSchema {
  try {
    return askJsonSchema(schema, { type: "date" });
  } catch {
    return {};
  }
}

/** The plain forms that a union, an intersection or a reference within `root` stands for. */
export function branchesOf(schema: JsonSchema, root: JsonSchema): JsonSchema[] {
  const { $ref, anyOf, oneOf, allOf } = schema;
  if ($ref) return branchesOf($ref === "#" ? root : root.$defs?.[$ref.replace("#/$defs/", "")] ?? {}, root);
  const branches = anyOf ?? oneOf ?? (schema.type ? undefined : allOf);
  return branches?.flatMap((branch) => branchesOf(branch, root)) ?? [schema];
}

function kindsOf(forms: readonly JsonSchema[]): Kind[] {
  const types = forms.flatMap(({ type }) => type ?? "any");
  return types.includes("any") ? [] : types.map((type) => type === "integer" ? "number" : type as Kind);
}
