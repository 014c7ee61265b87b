import * as Kube from "@penstock/fp/http/kube";
import { assertEquals, assertThrows } from "@std/assert";
import { configMaps, namespaces, on } from "../../tests/_kube.ts";

const seed = (name: string, namespace?: string, more = {}) => ({
  apiVersion: "v1",
  kind: "ConfigMap",
  metadata: { name, namespace, ...more },
});

Deno.test("a fake starts with copies of its objects, and lists one namespace or all", async () => {
  const objects = [seed("config1", "default"), seed("config2"), seed("config3", "kube-system"), {
    apiVersion: "v1",
    kind: "Namespace",
    metadata: { name: "shop" },
  }];
  const { run } = on(Kube.fakeClient(objects));
  objects[0].metadata.name = "changed";
  const count = async (options?: Kube.ListOptions) => (await run(Kube.listItems(configMaps, options))).length;
  assertEquals([
    await count({ namespace: "default" }),
    await count(),
    await count({ labelSelector: { app: "nonexistent" } }),
  ], [2, 3, 0]);
  await run(Kube.get(configMaps, { name: "config1" }));
  await run(Kube.create(configMaps, { metadata: { name: "a", namespace: "shop" } }));
  assertEquals((await run(Kube.get(namespaces, { name: "shop" }))).metadata!.namespace, undefined);
  for (const wrong of [[{ metadata: { name: "a" } }], [seed("a"), seed("a", "default")]]) {
    assertThrows(() => Kube.fakeClient(wrong), TypeError);
  }
});

Deno.test("a fake refuses what it cannot imitate, and changes nothing", async () => {
  const { run, reason } = on(
    Kube.fakeClient([seed("a", "default", { uid: "1" }), seed("b", "default", { ownerReferences: [{ uid: "1" }] })]),
  );
  const before = await run(Kube.listItems(configMaps));
  await run(Kube.create(namespaces, { metadata: { name: "shop" } }));
  for (
    const io of [
      Kube.patch(configMaps, { name: "a" }, { strategic: {} }),
      Kube.patch(configMaps, { name: "a" }, { apply: {}, fieldManager: "me" }),
      Kube.list(configMaps, { fieldSelector: "status.phase=Running" }),
      Kube.list(configMaps, { labelSelector: "n>1" }),
      Kube.delete(configMaps, { name: "a" }),
      Kube.delete(configMaps, { name: "b" }, { propagationPolicy: "Foreground" }),
      Kube.deleteAllOf(configMaps, { namespace: "default", all: true }),
      Kube.delete(namespaces, { name: "shop" }),
    ]
  ) assertEquals(await reason(io), "NotImplemented");
  assertEquals(await run(Kube.listItems(configMaps)), before);
});

Deno.test("a fake turns a Secret's stringData into data, and lets no patch reach a prototype", async () => {
  const secrets = Kube.kind({ version: "v1", kind: "Secret", plural: "secrets", namespaced: true });
  const { run, reason } = on(Kube.fakeClient());
  assertEquals((await run(Kube.create(secrets, { metadata: { name: "a" }, stringData: { a: "foo" } }))).data, {
    a: "Zm9v",
  });
  assertEquals(
    await reason(Kube.patch(secrets, { name: "a" }, { json: [{ op: "add", path: "/__proto__/admin", value: 1 }] })),
    "Invalid",
  );
});

Deno.test("a fake drops an unknown field of the metadata with a warning, or refuses it", async () => {
  const warnings: string[] = [];
  const { run, reason } = on(Kube.fakeClient([], { onWarning: (text) => warnings.push(text) }));
  const metadata = { name: "a", läbels: { a: "1" } };
  assertEquals(await reason(Kube.create(configMaps, { metadata }, { fieldValidation: "Strict" })), "BadRequest");
  assertEquals("läbels" in (await run(Kube.create(configMaps, { metadata }))).metadata!, false);
  await run(Kube.update(configMaps, { metadata }, { fieldValidation: "Ignore" }));
  assertEquals(warnings, ['unknown field "metadata.läbels"']);
});
