import { pipe } from "@penstock/fp";
import * as Process from "@penstock/fp/io/process";
import { assert, assertEquals, assertFalse, assertMatch, assertStringIncludes } from "@std/assert";
import { isAlive, playground, sh } from "../tests/_children.ts";
import { ROOT, success, until } from "../tests/_helpers.ts";
import { deno } from "../tests/_process.ts";
import { serve, serveRaw } from "../tests/_servers.ts";
import { denoOnTerminal, hasTerminal } from "../tests/_terminal.ts";

const EXAMPLE = `${ROOT}examples/release.ts`;
const FLAGS = Deno.readTextFileSync(EXAMPLE).split("\n")[0].split(" ").filter((word) => word.startsWith("--allow"));
const ARGS = ["run", "--quiet", "--no-prompt", ...FLAGS, EXAMPLE];
const FILES = ["-C", ".git", "a b.txt"];

const release = (cwd: string, ...args: string[]) => deno([...ARGS, ...args], { cwd, env: { LD_LIBRARY_PATH: "" } });

async function repository() {
  const dir = playground();
  const script = `git init -q; echo tea > 'a b.txt'; echo > ./-C; git add .
    git -c user.name=Test -c user.email=test@example.com commit -qm One; git tag v2`;
  await success(
    pipe(sh(script), Process.cwd(dir.path), Process.env({ GIT_CONFIG_GLOBAL: "/dev/null" }), Process.readText()),
  );
  return dir;
}

Deno.test("release uploads an archive of the repository's files, under its version", async () => {
  using repo = await repository();
  const got = new Map<string, Uint8Array>();
  await using server = serve(async (request) => {
    got.set(new URL(request.url).pathname, await request.bytes());
    return new Response();
  });
  const { code, stdout, stderr } = await release(repo.path, ".", server.url).ended;
  assertEquals(code, 0, stderr);
  assertMatch(stdout, /^Sent (\d+ B) of \1\nReleased v2\n$/);
  const archive = got.get("/v2.tar.gz")!;
  assertEquals(archive, Deno.readFileSync(repo("v2.tar.gz")));
  assertEquals(await success(pipe(Process.cmd`tar -tzf -`, Process.input(archive), Process.readText())), "-C\na b.txt");
});

Deno.test("release says why tar failed, and neither keeps nor uploads what it had printed", async () => {
  using repo = await repository();
  await using server = serve(() => new Response());
  Deno.removeSync(repo("a b.txt"));
  const { code, stderr } = await release(repo.path, ".", server.url).ended;
  assertEquals([code, repo.names(), server.hits], [1, ["-C", ".git"], 0]);
  assertStringIncludes(stderr, "tar: a b.txt");
});

Deno.test("release leaves no archive when it is interrupted during the upload", async () => {
  using repo = await repository();
  await using server = serveRaw(() => ({ write: "" }));
  await using child = release(repo.path, ".", server.url);
  await until(() => server.hits === 1);
  child.kill("SIGINT");
  const { code, stderr } = await child.ended;
  assertEquals([code, stderr, repo.names()], [130, "", FILES]);
});

Deno.test("release leaves no tar and no file when Ctrl-C comes while it packs", { ignore: !hasTerminal }, async () => {
  using repo = await repository();
  // A hole takes no room, and tar takes minutes to read it.
  Deno.truncateSync(repo("a b.txt"), 2 ** 36 + 1);
  await using server = serve(() => new Response());
  await using job = denoOnTerminal([...ARGS, ".", server.url], repo.path);
  let tar: string | undefined;
  const isOurTar = (pid: string) => {
    try {
      return Deno.readLinkSync(`/proc/${pid}/cwd`) === repo.path &&
        Deno.readTextFileSync(`/proc/${pid}/comm`) === "tar\n";
    } catch {
      return false;
    }
  };
  await until(() => tar = [...Deno.readDirSync("/proc")].map(({ name }) => name).find(isOurTar));
  assert(repo.names().length > FILES.length);
  await job.type("\x03");
  assertEquals([await job.ended, repo.names(), server.hits], [{ code: 130, screen: "^C" }, FILES, 0]);
  assertFalse(isAlive(Number(tar)));
});

Deno.test("release with no arguments makes its own repository and server, and leaves nothing", async () => {
  using dir = playground();
  const { code, stdout, stderr } = await release(dir.path).ended;
  assertEquals([code, stderr, dir.names()], [0, "", []]);
  assertStringIncludes(stdout, "The server got /v1.4.0.tar.gz");
});
