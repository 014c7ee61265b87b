import { IO, Option } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import { assert, assertEquals } from "@std/assert";
import { FakeTime } from "@std/testing/time";
import { stub } from "@std/testing/mock";
import { ROOT, until } from "../tests/_helpers.ts";
import { configMaps, freshCluster, leases, on, TEST_KUBECONFIG } from "../tests/_kube.ts";
import { deno } from "../tests/_process.ts";
import { operator, sites } from "./operator.ts";

const EXAMPLE = `${ROOT}examples/operator.ts`;
const shop = { name: "shop" };

Deno.test("with no arguments and no permission, the operator plays its story on the fake", async () => {
  const { code, stdout, stderr } = await deno(["run", "--quiet", "--no-prompt", EXAMPLE]).ended;
  assertEquals([code, stderr], [0, ""]);
  assertEquals(stdout.split("\n").filter((line) => /^\w/.test(line)), [
    "leading",
    "published shop",
    "updated shop",
    "published shop",
    "took down shop",
    "stopped",
  ]);
});

Deno.test("the operator leaves another's ConfigMap alone, and takes the name once it is free", async () => {
  using time = new FakeTime(0);
  using _log = stub(console, "log");
  using kube = Kube.fakeClient([{ apiVersion: "v1", kind: "ConfigMap", metadata: shop, data: { theirs: "1" } }]);
  const { run, start } = on(kube);
  await using _operator = start(operator());
  const state = async () => {
    await time.runMicrotasks();
    return [(await run(Kube.get(sites, shop))).status?.phase, (await run(Kube.get(configMaps, shop))).data];
  };
  await run(Kube.create(sites, { metadata: shop, spec: { title: "it" } }));
  assertEquals(await state(), ["NameTaken", { theirs: "1" }]);
  await run(Kube.delete(configMaps, shop));
  await time.tickAsync(30_000);
  assertEquals(await state(), ["Ready", { "index.txt": "Welcome to it" }]);
});

Deno.test("of three processes one leads, and another only once that one is killed or has stopped", {
  ignore: !TEST_KUBECONFIG,
}, async () => {
  const duration = 5_000;
  using cluster = await freshCluster("token");
  const { run, namespace } = cluster;
  await using stack = new AsyncDisposableStack();
  const all = [1, 2, 3].map(() => stack.use(deno(["run", "-RN", EXAMPLE, TEST_KUBECONFIG!, namespace, `${duration}`])));
  const leaders = () => all.filter(({ over, printed }) => !over && /leading(?![^]*stopped)/.test(printed.stdout));
  async function whileOneLeads(condition: () => unknown) {
    await until(() => {
      assert(leaders().length <= 1, "Two lead at once");
      return condition();
    });
  }
  async function nextLeader(name: string) {
    await whileOneLeads(() => leaders().length === 1);
    const [leader] = leaders();
    await run(Kube.create(sites, { metadata: { name }, spec: { title: name } }));
    await whileOneLeads(() => leader.printed.stdout.includes(`published ${name}`));
    return leader;
  }

  const first = await nextLeader("one");
  const expiry = performance.now() + duration * 1.2;
  await whileOneLeads(() => performance.now() > expiry);
  first.kill("SIGKILL");
  await first.ended;
  const second = await nextLeader("two");
  second.kill("SIGTERM");
  await whileOneLeads(() => !leaders().includes(second));
  const third = await nextLeader("three");

  await run(Kube.delete(sites, { name: "one" }));
  await until(async () => Option.isNone(await run(Kube.getOption(sites, { name: "one" }))));
  const [pages, lease] = await run(
    IO.all([Kube.listItems(configMaps, { namespace }), Kube.get(leases, { name: "site-operator" })]),
  );
  assertEquals([pages.map(({ metadata }) => metadata!.name), lease.spec!.leaseTransitions], [["three", "two"], 2]);
  await third.prints("took down one");
  assertEquals([first, second, third].map(({ printed }) => printed.stdout), [
    "leading\npublished one\n",
    "leading\npublished two\nstopped\n",
    "leading\npublished three\ntook down one\n",
  ]);
});
