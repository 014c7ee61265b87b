import { askJsonSchema, type JsonSchema, propertiesOf } from "../../either/_decode/mod.ts";
import { quote, toError } from "../../either/_message/mod.ts";
import type { StandardSchema } from "../../either/mod.ts";
import { isStatus, STATUS_TEXT } from "../_wire/mod.ts";
import { errorsOf, PARAMETER, parameterNamesOf, statusOf } from "./_parts.ts";
import type { Definition, Endpoint } from "./endpoint.ts";

/** What an OpenAPI document says of itself. */
export interface OpenApiOptions {
  /** The name of the API. */
  readonly title: string;
  /** The version of the API. */
  readonly version: string;
}

const DATE = { type: "string", format: "date-time" };

const PROBLEM = {
  type: "object",
  properties: { title: { type: "string" }, status: { type: "integer" }, detail: { type: "string" } },
  required: ["title", "status"],
};

/**
 * Makes an OpenAPI 3.1 document for some APIs. An endpoint's name is its `operationId`, and a Date is `date-time` text.
 * It says nothing of servers or security: spread it, and add those.
 *
 * @throws {TypeError} If a schema has no `~standard.jsonSchema`, or two endpoints share a name or a route.
 *
 * @example
 * ```ts
 * import * as Api from "@penstock/fp/http/api";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const notes = Api.define({
 *   get: { route: "GET /notes/:id", params: z.object({ id: z.int() }), output: z.string(), errors: { NotFound: 404 } },
 * });
 * const document = Api.openApi([notes], { title: "Notes", version: "1.0.0" });
 * assertEquals(Object.keys(document.paths), ["/notes/{id}"]);
 * ```
 */
export function openApi(
  apis: readonly Definition[],
  info: OpenApiOptions,
): {
  openapi: string;
  info: OpenApiOptions;
  paths: Record<string, Record<string, object>>;
  components: { schemas: Record<string, object> };
} {
  const paths: Record<string, Record<string, object>> = {};
  const schemas: Record<string, object> = {};
  const names = new Set<string>();
  for (const [name, endpoint] of apis.flatMap((api) => Object.entries(api))) {
    const [method = "", pattern = ""] = endpoint.route.split(" ");
    const operations = paths[pattern.replace(PARAMETER, "{$2}")] ??= {};
    if (names.has(name) || operations[method.toLowerCase()]) {
      throw new TypeError(`Cannot describe the endpoint ${quote(name)}: another has its name or its route`);
    }
    names.add(name);
    operations[method.toLowerCase()] = new Operation(name, endpoint, schemas).describe();
  }
  return { openapi: "3.1.0", info, paths, components: { schemas } };
}

/** Describes one endpoint. What its schemas refer to is added to `components`. */
class Operation {
  constructor(
    private readonly name: string,
    private readonly endpoint: Endpoint,
    private readonly components: Record<string, object>,
  ) {}

  describe(): object {
    const { params, query, body, output, summary } = this.endpoint;
    const inPath = new Map(params ? this.#fieldsOf(params, "params").map(({ name, schema }) => [name, schema]) : []);
    const parameters = [
      ...parameterNamesOf(this.endpoint).map((name) => ({
        name,
        in: "path",
        required: true,
        schema: inPath.get(name) ?? { type: "string" },
      })),
      ...query ? this.#fieldsOf(query, "query").map((field) => ({ ...field, in: "query" })) : [],
    ];
    const json = (schema: StandardSchema<unknown>, part: string) => ({
      "application/json": { schema: this.#schemaOf(schema, part) },
    });
    const status = statusOf(this.endpoint);
    return {
      operationId: this.name,
      ...summary && { summary },
      parameters,
      ...body && { requestBody: { required: true, content: json(body, "body") } },
      responses: {
        [status]: {
          description: isStatus(status) ? STATUS_TEXT[status] : "Success",
          ...output && { content: json(output, "output") },
        },
        ...this.#failures(),
        default: problemResponse("Bad input, or a failure that is not declared", [PROBLEM]),
      },
    };
  }

  #failures(): Record<number, object> {
    const all = errorsOf(this.endpoint);
    return Object.fromEntries(all.map(({ status }) => {
      const alike = all.filter((each) => each.status === status);
      const forms = alike.map(({ tag, schema }) => {
        const fields = schema ? this.#fieldsOf(schema, `errors.${tag}`) : [];
        return {
          type: "object",
          properties: {
            ...Object.fromEntries(fields.map(({ name, schema }) => [name, schema])),
            ...PROBLEM.properties,
            tag: { const: tag },
          },
          required: [...PROBLEM.required, "tag", ...fields.filter(({ required }) => required).map(({ name }) => name)],
        };
      });
      // Bad input is a 400 too, and has no tag.
      return [
        status,
        problemResponse(alike.map(({ tag }) => tag).join(", "), status === 400 ? [...forms, PROBLEM] : forms),
      ];
    }));
  }

  #fieldsOf(schema: StandardSchema<unknown>, part: string): { name: string; required: boolean; schema: JsonSchema }[] {
    const root = this.#ask(schema, part);
    return propertiesOf(root).map(({ name, schemas, isRequired }) => ({
      name,
      required: isRequired,
      schema: this.#relocated(schemas.length > 1 ? { anyOf: schemas } : schemas[0]!, root, part),
    }));
  }

  #schemaOf(schema: StandardSchema<unknown>, part: string): JsonSchema {
    const root = this.#ask(schema, part);
    return this.#relocated(root, root, part);
  }

  #ask(schema: StandardSchema<unknown>, part: string): JsonSchema {
    try {
      return askJsonSchema(schema, DATE);
    } catch (cause) {
      const advice = "Use Zod 4.2 or later, ArkType, or toStandardJsonSchema of @valibot/to-json-schema";
      throw new TypeError(
        `Cannot describe the ${part} of the endpoint ${quote(this.name)}: ${toError(cause).message}. ${advice}`,
        { cause },
      );
    }
  }

  /** Copies a part of `root`. In a document, a reference leads from the document's own root, so its target moves there. */
  #relocated(form: JsonSchema, root: JsonSchema, part: string): JsonSchema {
    const { $schema: _schema, $defs: _defs, ...rest } = form as JsonSchema & { $schema?: string };
    return JSON.parse(JSON.stringify(rest), (key, value) => {
      if (key !== "$ref" || typeof value !== "string" || !value.startsWith("#")) return value;
      const local = value.replace(/^#(\/\$defs\/)?/, "");
      const name = [this.name, part, local].filter(Boolean).join(".").replace(/[^\w.-]/g, "_");
      if (!this.components[name]) {
        // It is taken first, since the target may refer to itself.
        this.components[name] = {};
        this.components[name] = this.#relocated(local ? root.$defs![local]! : root, root, part);
      }
      return `#/components/schemas/${name}`;
    });
  }
}

function problemResponse(description: string, forms: object[]): object {
  return {
    description,
    content: { "application/problem+json": { schema: forms.length > 1 ? { anyOf: forms } : forms[0] } },
  };
}
