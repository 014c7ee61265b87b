#!/usr/bin/env -S deno run --allow-run=git,tar --allow-net=127.0.0.1 --allow-read=. --allow-write=.
// Packs the files of a git repository under the name of its version, and uploads the archive. With no arguments, it
// makes a repository, and uploads to a server on loopback.
//
//   deno run --allow-run=git,tar --allow-net --allow-read=. --allow-write=. examples/release.ts . https://host/releases

import { File, Http, IO, pipe } from "@penstock/fp";
import * as Process from "@penstock/fp/io/process";
import * as Stream from "@penstock/fp/io/stream";
import { format as formatBytes } from "@std/fmt/bytes";
import { join } from "@std/path";

const { cmd } = Process;

/** The lock makes a second release wait. It is given up only once `tar` has ended, also after Ctrl-C. */
function release(repo: string, url: string) {
  const work = IO.gen(function* () {
    const version = yield* pipe(cmd`git describe --tags --dirty`, Process.cwd(repo), Process.readText());
    const name = `${encodeURIComponent(version)}.tar.gz`;
    const archive = join(repo, name);
    yield* pipe(pack(repo, archive), IO.timeout(600_000));
    // An archive stays only if it was released.
    yield* pipe(upload(archive, `${url}/${name}`), IO.onExit(({ _tag }) => _tag !== "Success" && File.remove(archive)));
    console.log(`Released ${version}`);
  });
  return pipe(work, File.locked(join(repo, ".git", "release.lock")));
}

/** `git ls-files | tar | gzip > archive`. If any of them fails, there is no archive. */
function pack(repo: string, archive: string) {
  const files = pipe(cmd`git ls-files -z`, Process.cwd(repo), Process.readStream());
  return pipe(
    cmd`tar -cf - --null -T -`,
    Process.cwd(repo),
    Process.input(files),
    Process.readStream(),
    Stream.through(() => new CompressionStream("gzip")),
    Stream.into(File.sink(archive, { overwrite: false })),
  );
}

const upload = IO.fn(function* (path: string, url: string) {
  const { size } = yield* File.stat(path);
  let sent = 0;
  const chunks = pipe(File.readChunks(path), Stream.tap((chunk) => showProgress(sent += chunk.length, size)));
  const client = Http.client({ timeout: 600_000 });
  yield* pipe(Http.put(url), Http.body(Stream.toReadable(chunks)), Http.readBytes({ client }));
});

/** A terminal gets a line that counts up, and a log just the last. */
function showProgress(sent: number, size: number): void {
  const line = `Sent ${formatBytes(sent)} of ${formatBytes(size)}`;
  if (Deno.stdout.isTerminal()) Deno.stdout.writeSync(new TextEncoder().encode(`\r\x1b[K${sent < size ? line : ""}`));
  if (sent === size) console.log(line);
}

const makeRepository = IO.fn(function* (dir: string) {
  // The user's own settings, and the repository of a hook that runs this, must not come into it.
  const isolated = Process.env({ GIT_CONFIG_GLOBAL: "/dev/null", GIT_DIR: ".git", GIT_INDEX_FILE: ".git/index" });
  const git = (command: Process.Command) => pipe(command, Process.cwd(dir), isolated, Process.run());
  yield* File.writeText(join(dir, "read me.txt"), "Tea is served at four.\n".repeat(10_000));
  yield* git(cmd`git -c init.defaultBranch=main init --quiet`);
  yield* git(cmd`git add .`);
  yield* git(cmd`git -c user.name=Demo -c user.email=demo@example.com commit --quiet -m 'Serve tea'`);
  yield* git(cmd`git tag v1.4.0`);
});

const startServer = IO.sync(() =>
  Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const body = await request.bytes().catch(() => undefined);
    if (body) console.log(`The server got ${new URL(request.url).pathname}, of ${formatBytes(body.length)}`);
    return new Response(null, { status: body ? 201 : 400 });
  })
);

const demo = File.withTempDir(
  IO.fn(function* (dir) {
    yield* makeRepository(dir);
    yield* IO.using(startServer, ({ addr }) => release(dir, `http://127.0.0.1:${addr.port}`));
  }),
  { dir: "." },
);

await IO.main(IO.gen(function* () {
  if (Deno.args.length === 0) return yield* demo;
  const [repo, url, ...rest] = Deno.args;
  if (!repo || !url || rest.length > 0) return yield* IO.fail("Usage: release.ts REPOSITORY URL");
  yield* release(repo, url);
}));
