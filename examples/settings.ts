#!/usr/bin/env -S deno run --allow-read=. --allow-write=. --allow-env=APP_*
// Reads settings from a JSON file and from APP_* environment variables, which win, and reports every mistake at once.
// With no arguments, it tries a good file and a bad one.
//
//   APP_PORT=8080 deno run --allow-read=. --allow-env='APP_*' examples/settings.ts settings.json

import { Either, File, IO, pipe } from "@penstock/fp";
import { z } from "zod";

const Settings = z.strictObject({
  name: z.string().min(1),
  port: z.int().min(1).max(65_535).default(8000),
  debug: z.boolean().default(false),
  level: z.enum(["info", "warn", "error"]).default("info"),
});

const load = IO.fn(function* (path: string, variable: (name: string) => string | undefined) {
  const settings = yield* File.readJson(path, { schema: z.record(z.string(), z.unknown()) });
  for (const key of Object.keys(Settings.shape)) settings[key] = variable(`APP_${key.toUpperCase()}`) || settings[key];
  return yield* pipe(
    Either.decode(Settings, { fromText: true })(settings),
    Either.mapLeft(({ issues }) => issues.map(({ path = [], message }) => [...path, message].join(": "))),
  );
});

const demo = IO.fn(function* (dir: string) {
  const attempt = IO.fn(function* (file: object, env: Record<string, string>) {
    yield* File.writeJson(`${dir}/settings.json`, file);
    const result = yield* IO.either(load(`${dir}/settings.json`, (name) => env[name]));
    console.log(Either.isRight(result) ? result.right : result.left);
  });
  yield* attempt({ name: "shop", port: 80 }, { APP_PORT: " +8080 ", APP_DEBUG: "YES" });
  yield* attempt({ port: 70_000, levle: "warn" }, { APP_DEBUG: "maybe", APP_LEVEL: "loud" });
});

await IO.main(IO.gen(function* () {
  if (Deno.args.length === 0) return yield* File.withTempDir(demo, { dir: "." });
  console.log(yield* load(Deno.args[0]!, (name) => Deno.env.get(name)));
}));
