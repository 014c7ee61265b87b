// deno-lint-ignore-file penstock/no-catch-around-yield -- That it sees nothing is what is tested.
import { Either, IO } from "@penstock/fp";
import { assertEquals } from "@std/assert";
import { journal, rejection, start } from "../tests/_helpers.ts";

function guarded(step: Iterable<IO<string, unknown> | Either.Left<string>>) {
  const { log, note } = journal();
  const io = IO.gen(function* () {
    using _resource = { [Symbol.dispose]: () => log.push("dispose") };
    try {
      yield* step;
      log.push("after");
    } catch {
      log.push("catch");
    } finally {
      yield* IO.sleep(1);
      yield* note("finally");
    }
  });
  return { io, log };
}

Deno.test("a failure, a Left, a defect and a cancellation each run finally and using once, and no catch", async () => {
  const [failed, left, defect, cancelled] = [
    IO.fail("down"),
    Either.left("no"),
    IO.promise(() => Promise.reject("bug")),
    IO.never,
  ]
    .map(guarded);
  assertEquals(await failed.io, Either.left("down"));
  assertEquals(await left.io, Either.left("no"));
  assertEquals(await rejection(defect.io), "bug");
  await start(cancelled.io)();
  for (const { log } of [failed, left, defect, cancelled]) assertEquals(log, ["finally", "dispose"]);
});

Deno.test("whatever a closed generator does, the failure stands", async () => {
  const suppressed: unknown[] = [];
  const io = IO.gen(function* () {
    try {
      try {
        try {
          yield* IO.fail("first");
        } finally {
          yield* IO.fail("second");
        }
      } finally {
        // deno-lint-ignore no-unsafe-finally
        throw "third";
      }
    } catch {
      return "undone";
    }
  });
  assertEquals(await IO.run(io, { onSuppressed: (error) => suppressed.push(error) }), Either.left("first"));
  assertEquals(suppressed, ["second"]);
});

Deno.test("a helper that yields in finally resumes its caller only when it is bare, and the failure stands", async () => {
  function* bare() {
    try {
      yield* IO.fail("down");
    } finally {
      yield* IO.sleep(1);
    }
  }
  for (const [helper, expected] of [[bare, ["resumed"]], [IO.fn(bare), []]] as const) {
    const { log, note } = journal();
    const result = await IO.gen(function* () {
      yield* helper();
      yield* note("resumed");
    });
    assertEquals<unknown>([result, log], [Either.left("down"), expected]);
  }
});

Deno.test("a throw from a disposer during a failure is suppressed", async () => {
  const suppressed: unknown[] = [];
  const io = IO.gen(function* () {
    using _resource = {
      [Symbol.dispose]() {
        throw "stuck";
      },
    };
    yield* IO.fail("down");
  });
  assertEquals(await IO.run(io, { onSuppressed: (error) => suppressed.push(error) }), Either.left("down"));
  assertEquals(suppressed, ["stuck"]);
});
