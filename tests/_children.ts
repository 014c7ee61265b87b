// For the tests of `io/process`.

import { cmd } from "@penstock/fp/io/process";
import { tempDir, until } from "./_helpers.ts";

/** A shell script as a command. Its values are `$1`, `$2` and so on. */
export const sh = (script: string, ...values: string[]) => cmd`sh -c ${script} sh ${values}`;

/** The state and the parent of a process, as Linux tells them. */
function statOf(pid: number | string) {
  try {
    const stat = Deno.readTextFileSync(`/proc/${pid}/stat`);
    const [state, parent] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return { state, parent: Number(parent) };
  } catch {
    return undefined;
  }
}

/** Whether a process runs. An orphan's zombie does not count, since it is not ours to reap. */
export function isAlive(pid: number) {
  const stat = statOf(pid);
  return stat !== undefined && (stat.state !== "Z" || stat.parent === Deno.pid);
}

/** Our children, zombies included. */
export function children() {
  return [...Deno.readDirSync("/proc")].map(({ name }) => name).filter((name) =>
    /^\d+$/.test(name) && statOf(name)?.parent === Deno.pid
  );
}

/** A temporary folder, where scripts write process ids to files. In the end it kills those that it was told to adopt. */
export function playground() {
  const dir = tempDir();
  const removeDir = dir[Symbol.dispose];
  const orphans: number[] = [];
  const text = (name: string) => dir.names().includes(name) ? Deno.readTextFileSync(dir(name)) : "";
  const pid = async (name = "pid") => {
    await until(() => text(name).endsWith("\n"));
    return Number(text(name));
  };
  return Object.assign(dir, {
    text,
    pid,
    adopt: async (name: string) => orphans[orphans.push(await pid(name)) - 1],
    [Symbol.dispose]() {
      for (const orphan of orphans) if (isAlive(orphan)) Deno.kill(orphan, "SIGKILL");
      removeDir();
    },
  });
}
