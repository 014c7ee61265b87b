import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import config from "../../deno.json" with { type: "json" };
import { ROOT, tempDir, until } from "../../tests/_helpers.ts";
import { deno } from "../../tests/_process.ts";

const TOKENS = { USER_TOKEN: "user", ADMIN_TOKEN: "admin" };
const headers = { "authorization": "Bearer user", "content-type": "application/json" };

/** Runs the command of the `crud` task. */
function crud(cwd: string, env: Record<string, string>) {
  const args = config.tasks.crud.command.split(" ").slice(1);
  return deno([...args.slice(0, -1), ROOT + args.at(-1)], { cwd, env: { PORT: "0", DATABASE: "users.db", ...env } });
}

async function urlOf(child: ReturnType<typeof crud>) {
  await child.prints("Listening on");
  return /http:\S+/.exec(child.printed.stderr + child.printed.stdout)![0];
}

Deno.test("the server does not start without its tokens", async () => {
  using dir = tempDir();
  const { code, stderr } = await crud(dir.path, { USER_TOKEN: "", ADMIN_TOKEN: "" }).ended;
  assertEquals([code, dir.names()], [1, []]);
  for (const name of Object.keys(TOKENS)) assertStringIncludes(stderr, `Set ${name}`);
});

Deno.test("with 200 clients writing and a SIGTERM in the middle, every 201 is there after a restart", async () => {
  using dir = tempDir();
  const created: string[] = [];
  {
    await using child = crud(dir.path, TOKENS);
    const url = await urlOf(child);
    const clients = Array.from({ length: 200 }, async (_, client) => {
      for (let count = 0;; count++) {
        const email = `${client}.${count}@example.com`;
        const body = JSON.stringify({ name: "A", email });
        const response = await fetch(`${url}users`, { method: "POST", headers, body }).catch(() => undefined);
        if (!response) return;
        assertEquals(response.status, 201, await response.text());
        created.push(email);
      }
    });
    await until(() => created.length >= 500);
    child.kill("SIGTERM");
    await Promise.all(clients);
    assertEquals((await child.ended).code, 143);
    assertEquals(dir.names(), ["users.db"]);
  }
  await using child = crud(dir.path, TOKENS);
  const url = await urlOf(child);
  const stored = new Set<string>();
  for (
    let after = 0, page;
    (page = await (await fetch(`${url}users?limit=1000&after=${after}`, { headers })).json()).length;
  ) {
    for (const user of page) stored.add(user.email);
    after = page.at(-1).id;
  }
  assert(created.every((email) => stored.has(email)));
});
