// Finding, parsing and merging kubeconfig files.

import { quote, toError } from "../../../either/_message/mod.ts";
import * as File from "../../../file/mod.ts";
import * as IO from "../../../io/mod.ts";
import { KubeError } from "../error.ts";
import { DELIMITER, dirname, fromFileUrl, isAbsolute, join, parseYaml, resolve } from "./_deps.ts";
import { asConfig, invalidConfig } from "./connect.ts";

const LISTS = ["cluster", "user", "context"] as const;

/** A part of a file. Its getters throw a KubeError that names the place, and never the value. */
export class Section {
  readonly #fields: Record<string, unknown>;

  constructor(fields: unknown, readonly file: string, private readonly place: string) {
    if (typeof (fields ?? {}) !== "object" || Array.isArray(fields)) throw this.fault("is not a mapping");
    this.#fields = fields as Record<string, unknown> ?? {};
  }

  fault(why: string): KubeError {
    return invalidConfig(`${this.place} in ${quote(this.file)} ${why}`);
  }

  /** The value of a field, unless it is empty. */
  raw(key: string): unknown {
    const value = this.#fields[key] || undefined;
    // kubectl reads YAML 1.1, in which these are false too.
    if (typeof value === "string" && /^(no|off|n)$/i.test(value) && key !== "as") return undefined;
    return typeof value === "object" && Object.keys(value!).length === 0 && !(value instanceof Date)
      ? undefined
      : value;
  }

  text(key: string): string | undefined {
    const value = this.#fields[key] ?? "";
    if (typeof value !== "string") throw this.fault(`has a ${key} that is not text. Put it in quotes`);
    return value || undefined;
  }

  /** A path, which is relative to the file. */
  path(key: string): string | undefined {
    const path = this.text(key);
    return path && (isAbsolute(path) ? path : join(dirname(this.file), path));
  }

  section(key: string, place = `the ${key} of ${this.place}`): Section {
    return new Section(this.#fields[key], this.file, place);
  }

  list(key: string): unknown[] {
    const value = this.#fields[key] ?? [];
    if (!Array.isArray(value)) throw this.fault(`has ${key} that are not a list`);
    return value;
  }

  sections(key: string): Section[] {
    return this.list(key).map((item) => new Section(item, this.file, `one of the ${key} of ${this.place}`));
  }
}

export interface Config extends Record<typeof LISTS[number], Map<string, Section>> {
  current: string | undefined;
}

/** Runs code that reads Sections. */
export function reading<A>(fn: () => A): IO.IO<KubeError, A> {
  return IO.tryCatch(fn, (thrown) => {
    if (thrown instanceof KubeError) return thrown;
    throw thrown;
  });
}

/** Reads the files. Where several name the same thing, the first wins whole. */
export const loadConfig: (path: File.Path | undefined) => IO.IO<KubeError, Config> = /* @__PURE__ */ IO.fn(
  function* (path) {
    const config: Config = { current: undefined, cluster: new Map(), user: new Map(), context: new Map() };
    for (const [file, text] of yield* asConfig(readFiles(path))) {
      const top = yield* reading(() => new Section(parse(text, file), file, "the top level"));
      yield* reading(() => {
        config.current ??= top.text("current-context");
        for (const list of LISTS) {
          const own = new Set<string>();
          for (const entry of top.sections(`${list}s`)) {
            const name = entry.text("name") ?? "";
            if (own.has(name)) throw top.fault(`has the ${list} ${quote(name)} twice`);
            own.add(name);
            if (!config[list].has(name)) config[list].set(name, entry.section(list, `the ${list} ${quote(name)}`));
          }
        }
      });
    }
    return config;
  },
);

const readFiles = /* @__PURE__ */ IO.fn(function* (path: File.Path | undefined) {
  const listed = path === undefined
    ? (yield* IO.tryCatch(() => Deno.env.get("KUBECONFIG") ?? "")).split(DELIMITER).filter(Boolean)
    : [];
  const paths = listed.length > 0 ? listed : [path ?? join(yield* File.userHomeDir, ".kube", "config")];
  const files: [string, string][] = [];
  for (const each of paths) {
    // As for kubectl, a file in KUBECONFIG need not exist.
    if (listed.length > 0 && !(yield* File.exists(each))) continue;
    const text = yield* File.readText(each);
    files.push([
      yield* IO.tryCatch(() => resolve(`${each}`.startsWith("file://") ? fromFileUrl(each) : `${each}`)),
      text,
    ]);
  }
  return files.length > 0
    ? files
    : yield* IO.fail(new Error(`none of the files in KUBECONFIG exists: ${quote(listed.join(", "))}`));
});

function parse(text: string, file: string): unknown {
  try {
    return parseYaml(text.replace(/\n---\s*$/, "\n"));
  } catch (thrown) {
    // The parser's message quotes the line, which may hold a token.
    const place = / at line \d+, column \d+/.exec(toError(thrown).message)?.[0] ?? "";
    throw invalidConfig(`${quote(file)} is not valid YAML, has a key twice, or is more than one document${place}`);
  }
}
