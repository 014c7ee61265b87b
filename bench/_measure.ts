import { type Contender, median } from "./_comparison.ts";

const WARM_UP_MS = 300;
const SAMPLE_MS = 400;
const IN_A_MS = { ns: 1e6, µs: 1e3, ms: 1 };

/** Warms `work` up, calls it again and again, and gives the median time of a call, divided by `per`. */
export function timed(unit: keyof typeof IN_A_MS, work: (fixture: string) => unknown, per = 1): Contender {
  return async (fixture) => {
    let result: unknown;
    async function sample(ms: number, fewest: number): Promise<number[]> {
      const times: number[] = [];
      for (const end = performance.now() + ms; times.length < fewest || performance.now() < end;) {
        const start = performance.now();
        result = await work(fixture);
        times.push(performance.now() - start);
      }
      return times;
    }
    await sample(WARM_UP_MS, 1);
    return { value: median(await sample(SAMPLE_MS, 3)) * IN_A_MS[unit] / per, result };
  };
}

/** Calls `work` once, and gives the most memory that the process has held, in MB. It needs Linux. */
export function peakMemory(work: (fixture: string) => unknown): Contender {
  return async (fixture) => {
    const result = await work(fixture);
    return {
      value: Number(/VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync("/proc/self/status"))![1]) * 1024 / 1e6,
      result,
    };
  };
}
