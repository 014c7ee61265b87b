import { Either, IO, Option } from "@penstock/fp";
import { assertEquals } from "@std/assert";
import { failure } from "../../tests/_helpers.ts";
import { createUser, deleteUser, getUser, updateUser } from "./service.ts";
import { DatabaseFault, type Repository, type User } from "./users.ts";

/** A repository of plain functions. */
function setUp() {
  const saved: User[] = [{ id: 1, name: "Alice", email: "alice@example.com" }];
  const find = (id: number) => IO.sync(() => Option.fromNullable(saved[id - 1]));
  const users: Repository = {
    find,
    list: () => IO.succeed(saved),
    insert: (user) => IO.sync(() => saved[saved.length] = { id: saved.length + 1, ...user }),
    update: ({ id }) => find(id),
    remove: () => IO.fail(new DatabaseFault(new Error("disk full"))),
  };
  return { saved, env: { users } };
}

Deno.test("a user is found, made, and found again", async () => {
  const { env } = setUp();
  const bob = Either.right({ id: 2, name: "Bob", email: "bob@example.com" });
  assertEquals(await IO.run(getUser(1), { env }), Either.right({ id: 1, name: "Alice", email: "alice@example.com" }));
  await failure(IO.run(getUser(2), { env }), "NotFound");
  assertEquals(await IO.run(createUser({ name: " Bob", email: "Bob@example.com" }), { env }), bob);
  assertEquals(await IO.run(getUser(2), { env }), bob);
});

Deno.test("every invalid field is reported, and nothing is saved", async () => {
  const { env, saved } = setUp();
  const { issues } = await failure(IO.run(createUser({ name: "a\0", email: "" }), { env }), "Invalid");
  assertEquals([issues.map(({ path }) => path), saved.length], [[["name"], ["email"]], 1]);
});

Deno.test("a missing user and a database fault keep their tags", async () => {
  const { env } = setUp();
  await failure(IO.run(updateUser(9, { name: "A", email: "a@b" }), { env }), "NotFound");
  await failure(IO.run(deleteUser(1), { env }), "DatabaseFault");
});
