// The whole app is the client's transport, so these tests need no network.

import { Http, IO } from "@penstock/fp";
import * as Api from "@penstock/fp/http/api";
import * as Sql from "@penstock/fp/io/sql";
import { Validator } from "@seriousme/openapi-schema-validator";
import { assertEquals } from "@std/assert";
import { failure, success } from "../../tests/_helpers.ts";
import { users } from "./api.ts";
import { routes } from "./controller.ts";
import { migrate, sqlRepository } from "./repository.ts";

type App = ReturnType<typeof routes>;

function test(title: string, body: (as: (token: string) => Api.Client<typeof users>, app: App) => Promise<void>) {
  const run = IO.fn(function* (db: Sql.Connection) {
    yield* migrate;
    const app = routes(sqlRepository(db), { user: "user", admin: "admin" });
    const http = (token: string) =>
      Http.client({ baseUrl: "http://localhost", transport: app, headers: { authorization: `Bearer ${token}` } });
    yield* IO.promise(() => body((token) => Api.client(users, http(token)), app));
  });
  Deno.test(title, () => IO.runOrThrow(Sql.withConnection(Sql.sqlite(":memory:"), run)));
}

const bob = { name: "Bob", email: "bob@example.com" };

test("a user is made and found, and each failure keeps its tag", async (as) => {
  const client = as("user");
  assertEquals(await success(client.create({ body: { name: " Bob", email: "Bob@example.com" } })), { id: 1, ...bob });
  assertEquals(await success(client.list()), [{ id: 1, ...bob }]);
  await failure(client.create({ body: bob }), "Duplicate");
  for (const id of ["2", "bob"]) await failure(client.get({ params: { id } }), "NotFound");
  await failure(as("a guess").list(), "SignedOut");
  const { issues } = await failure(client.create({ body: { name: "a\0", email: "" } }), "Invalid");
  assertEquals(issues.map(({ path }) => path), [["name"], ["email"]]);
});

test("a record is changed by its owner or the admin, and removed only by the admin", async (as) => {
  const [own, others] = [{ id: "1" }, { id: "2" }];
  await success(as("user").create({ body: bob }));
  await success(as("admin").create({ body: { name: "Al", email: "al@example.com" } }));
  for (const caller of ["user", "admin"]) await success(as(caller).update({ params: own, body: bob }));
  await failure(as("user").update({ params: others, body: bob }), "Forbidden");
  await failure(as("user").remove({ params: own }), "Forbidden");
  await success(as("admin").remove({ params: own }));
  await failure(as("user").get({ params: own }), "NotFound");
});

test("a new user's Location is sent and its owner is not, and the document is valid", async (_, app) => {
  const headers = { "authorization": "Bearer user", "content-type": "application/json" };
  const made = await app(new Request("http://localhost/users", { method: "POST", headers, body: JSON.stringify(bob) }));
  assertEquals([made.status, made.headers.get("location"), await made.json()], [201, "/users/1", { id: 1, ...bob }]);
  const document = await (await app(new Request("http://localhost/openapi.json"))).json();
  assertEquals(await new Validator().validate(document), { valid: true });
});
