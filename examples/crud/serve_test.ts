import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { dirname } from "@std/path";
import config from "../../deno.json" with { type: "json" };
import { ROOT, tempDir, until } from "../../tests/_helpers.ts";
import { deno } from "../../tests/_process.ts";
import { onBoth } from "../../tests/_sql.ts";

const TOKENS = { USER_TOKEN: "user", ADMIN_TOKEN: "admin" };
const headers = { "authorization": "Bearer user", "content-type": "application/json" };

/** Runs the command of the `crud` task. */
function crud(cwd: string, env: Record<string, string>) {
  const args = config.tasks.crud.command.replaceAll("'", "").split(" ").slice(1);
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

const post = (url: string, email: string) =>
  fetch(`${url}users`, { method: "POST", headers, body: JSON.stringify({ name: "A", email }) });

/** Has clients create users until the server is gone. `created` gets the email of each 201. */
function load(url: string, clients: number, created: string[], isOver = () => false) {
  return Promise.all(Array.from({ length: clients }, async () => {
    while (!isOver()) {
      const email = `${crypto.randomUUID()}@example.com`;
      const response = await post(url, email).catch(() => undefined);
      if (!response) return;
      assertEquals(response.status, 201, await response.text().catch(() => ""));
      created.push(email);
    }
  }));
}

async function assertStored(url: string, emails: readonly string[]) {
  const stored = new Set<string>();
  for (
    let after = 0, page;
    (page = await (await fetch(`${url}users?limit=1000&after=${after}`, { headers })).json()).length;
  ) {
    for (const user of page) stored.add(user.email);
    after = page.at(-1).id;
  }
  assertEquals(emails.filter((email) => !stored.has(email)), []);
}

Deno.test("with 200 clients writing and a SIGTERM in the middle, every 201 is there after a restart", async () => {
  using dir = tempDir();
  const created: string[] = [];
  {
    await using child = crud(dir.path, TOKENS);
    const clients = load(await urlOf(child), 200, created);
    await until(() => created.length >= 500);
    child.kill("SIGTERM");
    await clients;
    assertEquals((await child.ended).code, 143);
    assertEquals(dir.names(), ["users.db"]);
  }
  await using child = crud(dir.path, TOKENS);
  await assertStored(await urlOf(child), created);
});

onBoth("two servers share a database under load, one is killed, and every 201 is there", async ({ location }) => {
  // It may read only its own folder, which so must have the database or its certificate.
  const cwd = dirname(URL.parse(location)?.searchParams.get("sslrootcert") ?? location);
  await using killed = crud(cwd, { ...TOKENS, DATABASE: location });
  await using survivor = crud(cwd, { ...TOKENS, DATABASE: location });
  const urls = await Promise.all([urlOf(killed), urlOf(survivor)]);
  const created: string[][] = [[], []];
  let enough = Infinity;
  const isOver = () => created[1].length >= enough;
  const clients = Promise.all(urls.map((url, index) => load(url, 8, created[index], isOver)));
  await until(() => created.every(({ length }) => length >= 40));
  killed.kill("SIGKILL");
  await killed.ended;
  enough = created[1].length + 40;
  await clients;
  assert(isOver());
  await assertStored(urls[1], created.flat());
  const again = await post(urls[1], created[0][0]);
  assertEquals(again.status, 409, await again.text());
  survivor.kill("SIGTERM");
  assertEquals((await survivor.ended).code, 143);
});
