import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { ROOT, tempDir } from "../tests/_helpers.ts";
import { deno } from "../tests/_process.ts";
import { customerApi, SAMPLE } from "./_enrich/customer_api.ts";

const HEADER = "order,customer,name,country,total\r\n";

function enrich(args: string[], env: Record<string, string>) {
  return deno(["run", "-q", "-A", `${ROOT}examples/enrich.ts`, ...args], { env: { API_TOKEN: "demo", ...env } }).ended;
}

Deno.test("enrich writes the good rows of CSV or JSON Lines, and reports each bad one with its line", async () => {
  using dir = tempDir();
  await using api = customerApi();
  Deno.writeTextFileSync(dir("orders.csv"), SAMPLE);
  const { code, stderr } = await enrich([dir("orders.csv"), "--out", dir("out.csv")], { API_URL: api.url });
  assertEquals(code, 6);
  assertMatch(stderr, /line 5 .*total.*"1,234".*\n.*line 6 .*3 cells[^]*2 of 5 rows were left out/);
  const rows = '007,1,"Lovelace, Ada",UK,12.5\r\n008,2,\'=HYPERLINK(…),NZ,3\r\n011,99,,,-4\r\n';
  assertEquals(Deno.readTextFileSync(dir("out.csv")), HEADER + rows);

  Deno.writeTextFileSync(dir("orders.jsonl"), '{"order":"a","customer":99,"total":1}\n');
  assertEquals((await enrich([dir("orders.jsonl"), "--out", dir("out.csv")], { API_URL: api.url })).code, 0);
  assertEquals(Deno.readTextFileSync(dir("out.csv")), `${HEADER}a,99,,,1\r\n`);
});

Deno.test("enrich has an exit code for each way to fail, and then leaves the old file", async () => {
  using dir = tempDir();
  await using api = customerApi();
  Deno.writeTextFileSync(dir("orders.csv"), SAMPLE);
  Deno.writeTextFileSync(dir("other.csv"), "order,total\n");
  Deno.writeTextFileSync(dir("out.csv"), "old");
  const cases: [number, string, string[], Record<string, string>?][] = [
    [2, "concurrency", [dir("orders.csv"), "--concurrency=0"]],
    [2, "rtae", [dir("orders.csv"), "--rtae=1"]],
    [2, "API_URL", [dir("orders.csv")], { API_URL: "" }],
    [3, "missing.csv", [dir("missing.csv")]],
    [4, 'no header has the column "customer"', [dir("other.csv")]],
    [5, "401", [dir("orders.csv")], { API_TOKEN: "wrong" }],
  ];
  await Promise.all(cases.map(async ([expected, cause, args, env]) => {
    const { code, stderr } = await enrich([...args, `--out=${dir("out.csv")}`], { API_URL: api.url, ...env });
    assertEquals(code, expected, stderr);
    assertStringIncludes(stderr, cause);
  }));
  assertEquals(Deno.readTextFileSync(dir("out.csv")), "old");
});
