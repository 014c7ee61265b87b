// A child that leads a process group of its own, and its descendants there.

import { exponential } from "../mod.ts";
import { cannotRun } from "./_failure.ts";
import { pause } from "./_real_time.ts";
import type { Spec } from "./_spec.ts";
import type { ProcessError } from "./error.ts";

const backoff = /* @__PURE__ */ exponential({ base: 1, max: 20, jitter: false });

/** Why a group could not be stopped, if so. It is asked before one is started. */
export function groupRefusal(spec: Spec): ProcessError | undefined {
  if (Deno.build.os === "windows") {
    return cannotRun(spec, "Other", "Windows has no process groups. Leave out { group }");
  }
  const { state, partial } = Deno.permissions.querySync({ name: "run" });
  if (state === "granted" && !partial) return undefined;
  return cannotRun(spec, "NotCapable", "{ group: true } needs --allow-run with no list of programs, and no --deny-run");
}

/** Sends a signal, or with 0 just asks. Tells whether anybody was there. */
export function signalGroup(id: number, signal: Deno.Signal | 0): boolean {
  try {
    Deno.kill(-id, signal);
    return true;
  } catch {
    return false;
  }
}

/** Waits until the group is empty, and gives true, or until it is time to give up. Only polling can tell. */
export async function emptied(id: number, givesUp: () => boolean): Promise<boolean> {
  for (let round = 1; signalGroup(id, 0) && (round % 8 > 0 || !hasOnlyZombies(id)); round++) {
    if (givesUp()) return false;
    await pause(backoff(round));
  }
  return true;
}

/** An orphan stays in its group until it is reaped, which the first process of a container may never do. */
function hasOnlyZombies(id: number): boolean {
  try {
    if (Deno.permissions.querySync({ name: "read", path: "/proc" }).state !== "granted") return false;
    const states = [...Deno.readDirSync("/proc")].flatMap(({ name }) => /^\d+$/.test(name) ? stateIn(id, name) : []);
    return states.length > 0 && states.every((state) => state === "Z");
  } catch {
    // It takes Linux, and all of Deno's permissions.
    return false;
  }
}

/** The state of a process, if it is in the group. */
function stateIn(id: number, pid: string): string[] {
  try {
    const stat = Deno.readTextFileSync(`/proc/${pid}/stat`);
    const [state, , group] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return Number(group) === id ? [state!] : [];
  } catch (thrown) {
    if (thrown instanceof Deno.errors.NotCapable) throw thrown;
    return [];
  }
}
