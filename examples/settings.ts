#!/usr/bin/env -S deno run --allow-read=. --allow-write=. --allow-env=APP_*
// Reads settings from a JSON file and from APP_* environment variables, which win, and reports every mistake at once.
// With no arguments, it tries a good file and a bad one.
//
//   APP_PORT=8080 deno run --allow-read=. --allow-env='APP_*' examples/settings.ts settings.json

import { Either, File, IO, pipe, Predicate } from "@penstock/fp";
import * as Convert from "@penstock/fp/either/convert";

const { and, greaterThan, isIn, lessThanOrEqual } = Predicate;
const REQUIRED = { required: true };

const must = <A>(rule: string, test: Predicate.Predicate<A>) =>
  Either.filter(test, (value: A) => new Error(`${JSON.stringify(value)} is not ${rule}`));

const FIELDS = {
  name: (value: unknown) => pipe(Convert.toText(value, REQUIRED), must("a name", Predicate.not(Predicate.isZero))),
  port: (value: unknown) =>
    pipe(
      Convert.toUint(value, { fallback: 8000 }),
      must("from 1 to 65535", and(greaterThan(0), lessThanOrEqual(65_535))),
    ),
  debug: (value: unknown) => Convert.toBool(value),
  level: (value: unknown) =>
    pipe(Convert.toText(value, { fallback: "info" }), must("info, warn or error", isIn(["info", "warn", "error"]))),
};

const isRecord = (value: unknown): value is Record<string, unknown> => Object(value) === value && !Array.isArray(value);

const load = IO.fn(function* (path: string, variable: (name: string) => string | undefined) {
  // A file that cannot be read is one mistake among the others.
  const read = yield* IO.either(File.readJson(path, { schema: isRecord }));
  const file = pipe(read, Either.getOrElse((): Record<string, unknown> => ({})));

  function setting<A>(key: keyof typeof FIELDS, convert: (value: unknown) => Either<Error, A>): Either<string, A> {
    const name = `APP_${key.toUpperCase()}`;
    const source = variable(name) === undefined ? `"${key}" in ${path}` : name;
    return pipe(convert(variable(name) ?? file[key]), Either.mapLeft(({ message }) => `${source}: ${message}`));
  }
  const settings = Either.validate({
    name: setting("name", FIELDS.name),
    port: setting("port", FIELDS.port),
    debug: setting("debug", FIELDS.debug),
    level: setting("level", FIELDS.level),
  });
  const mistakes = [
    ...Either.isLeft(read) ? [read.left.message] : [],
    ...Object.keys(file).filter(Predicate.not(isIn(Object.keys(FIELDS)))).map((key) =>
      `${JSON.stringify(key)} in ${path} is not a setting`
    ),
    // Without the file, nothing can be said of the settings in it.
    ...Either.isLeft(settings)
      ? settings.left.filter((mistake) => Either.isRight(read) || mistake.startsWith("APP_"))
      : [],
  ];
  return yield* mistakes.length > 0 ? Either.left(mistakes) : settings;
});

const demo = File.withTempDir(
  IO.fn(function* (dir) {
    const attempt = IO.fn(function* (file: object, env: Record<string, string>) {
      yield* File.writeJson(`${dir}/settings.json`, file);
      const result = yield* IO.either(load(`${dir}/settings.json`, (name) => env[name]));
      console.log(Either.isRight(result) ? result.right : result.left.join("\n").replaceAll(`${dir}/`, ""));
    });
    yield* attempt({ name: "shop", port: 80 }, { APP_PORT: " +8080 ", APP_DEBUG: "YES" });
    yield* attempt({ port: 70_000, levle: "warn" }, { APP_DEBUG: "maybe", APP_LEVEL: "loud" });
  }),
  { dir: "." },
);

await IO.main(IO.gen(function* () {
  if (Deno.args.length === 0) return yield* demo;
  console.log(yield* load(Deno.args[0]!, (name) => Deno.env.get(name)));
}));
