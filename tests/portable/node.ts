// What needs an async context or V8's stacks, and so runs under Node but not in a browser.

import { Either, Fn, IO, Option, pipe } from "@penstock/fp";
import { AsyncLocalStorage } from "node:async_hooks";
import { contextsOfRandomPrograms } from "../_contexts.ts";

const { looks, strays } = await contextsOfRandomPrograms(1);

const storage = new AsyncLocalStorage();
const later = Fn.debounce(() => storage.getStore(), 1);
storage.run("A", later);
const debounced = Option.toNullable(await storage.run("B", later));

const first = IO.fn(function* inner() {
  yield* pipe(IO.never, IO.timeout(1));
});
const result = await IO.gen(function* outer() {
  yield* first();
});
const places = Either.isLeft(result) && result.left.stack!.match(/(?<=at )(inner|outer)\b/g);

console.log(JSON.stringify({ looked: looks > 5_000, strays, debounced, places }));
