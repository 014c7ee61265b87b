import { Either, IO, pipe } from "@penstock/fp";
import { assertEquals, assertInstanceOf } from "@std/assert";
import { journal, rejection, start } from "../tests/_helpers.ts";

Deno.test("callback() starts at each run, and goes on with the first IO or Either that it is given", async () => {
  const { log, note } = journal();
  const later = IO.callback<string, void>((resume) => {
    queueMicrotask(() => [note("first"), note("second"), Either.left("third")].forEach(resume));
    return () => log.push("stopped");
  });
  assertEquals(log, []);
  assertEquals([await later, await later], [Either.right(undefined), Either.right(undefined)]);
  assertEquals(log, ["first", "first"]);
  assertEquals(IO.runSync(IO.callback<string>((resume) => resume(Either.left("no")))), Either.left("no"));
});

Deno.test("callback() waits for its stop on cancellation, and ignores a late resume", async () => {
  const { log, note } = journal();
  const stop = start(pipe(
    IO.callback((resume) => () => {
      resume(note("late"));
      return pipe(IO.sleep(2), IO.tap(() => note("stopped")));
    }),
    IO.ensuring(note("outer")),
  ));
  await stop();
  assertEquals(log, ["stopped", "outer"]);
});

Deno.test("callback() is cancelled without a stop, and with one that throws", async () => {
  await start(IO.callback(() => {}))();
  const suppressed: unknown[] = [];
  const throwing = IO.callback(() => () => {
    throw "bug";
  });
  await start(throwing, { onSuppressed: (error) => suppressed.push(error) })();
  assertEquals(suppressed, ["bug"]);
});

Deno.test("callback() takes a throw as a defect, even after resume, and refuses what is no IO", async () => {
  const { log, note } = journal();
  const throwing = IO.callback((resume) => {
    resume(note("resumed"));
    throw "bug";
  });
  assertEquals(await rejection(throwing), "bug");
  assertEquals(log, []);
  assertInstanceOf(await rejection(IO.callback((resume) => resume(1 as never))), TypeError);
});

Deno.test("callback() is stack-safe when it is resumed at once", async () => {
  const step = IO.callback<never, number>((resume) => resume(IO.succeed(1)));
  assertEquals(await pipe(step, IO.repeat({ times: 100_000 })), Either.right(1));
});
