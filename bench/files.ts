import { Either, File, IO } from "@penstock/fp";
import type { Comparison } from "./_comparison.ts";
import { timed } from "./_measure.ts";

const FOLDERS = 50;
const NAMES = Array.from({ length: 1_000 }, (_, index) => `${index % FOLDERS}/${index}.json`);
const AT_A_TIME = 16;

function smallFiles(dir: string): string {
  for (let folder = 0; folder < FOLDERS; folder++) Deno.mkdirSync(`${dir}/${folder}`);
  for (const [id, name] of NAMES.entries()) {
    const user = { id, name: `User ${id}`, email: `user${id}@example.com`, tags: ["café", "admin"], active: true };
    Deno.writeTextFileSync(`${dir}/${name}`, JSON.stringify(user, null, 2));
  }
  return dir;
}

function sumOfIds(users: unknown[]): number {
  return users.reduce((sum: number, user) => sum + (user as { id: number }).id, 0);
}

export const comparisons: Comparison[] = [{
  title: "`readJson`, 1,000 small files in 50 folders, 16 at a time",
  unit: "ms",
  fixture: smallFiles,
  contenders: {
    "Penstock": timed("ms", async (dir) => {
      const users = IO.forEach(NAMES, (name) => File.readJson(`${dir}/${name}`), { concurrency: AT_A_TIME });
      return sumOfIds(Either.getOrThrow(await users));
    }),
    "stat, readTextFile and JSON.parse": timed("ms", async (dir) => {
      const users: unknown[] = [];
      const rest = NAMES.entries();
      await Promise.all(Array.from({ length: AT_A_TIME }, async () => {
        for (const [index, name] of rest) {
          // A limit on the size needs this.
          await Deno.stat(`${dir}/${name}`);
          users[index] = JSON.parse(await Deno.readTextFile(`${dir}/${name}`));
        }
      }));
      return sumOfIds(users);
    }),
  },
  goals: [{ of: ["stat, readTextFile and JSON.parse"], atMost: 1.25 }],
}];
