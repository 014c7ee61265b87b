// One suite for the fake and for a real API server, which it uses only if PENSTOCK_TEST_KUBECONFIG is set.

import { IO, Option, pipe } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { until } from "../../tests/_helpers.ts";
import { cats, configMaps, contract, moons, namespaces, roles, secrets } from "../../tests/_kube.ts";

const namesOf = (objects: Kube.KubeObject[]) => objects.map(({ metadata }) => metadata!.name).join(" ");
const a = { name: "a" };

for (const context of ["fake", "token", "cert"] as const) {
  const test = contract(context);

  test("an object is made, read and deleted, built in or custom, in a namespace or not", async ({ run, reason, namespace }) => {
    for (const kind of [configMaps, cats, moons] as Kube.Kind<Kube.KubeObject>[]) {
      const ref = { name: namespace };
      assertEquals([await run(Kube.getOption(kind, ref)), await reason(Kube.get(kind, ref))], [
        Option.none,
        "NotFound",
      ]);
      const made = await run(Kube.create(kind, { metadata: ref }));
      assertEquals([made.kind, made.apiVersion, made.metadata!.namespace], [
        kind.kind,
        kind.apiVersion,
        kind.namespaced ? namespace : undefined,
      ]);
      assertEquals(await run(Kube.getOption(kind, made.metadata!)), Option.some(made));
      assertEquals(await reason(Kube.create(kind, { metadata: ref })), "AlreadyExists");
      assertEquals(await run(Kube.ignoreNotFound(Kube.delete(kind, ref))), Option.some(undefined));
      assertEquals(await run(Kube.ignoreNotFound(Kube.delete(kind, ref))), Option.none);
    }
    assertMatch(
      (await run(Kube.create(configMaps, { metadata: { generateName: "a-" } }))).metadata!.name!,
      /^a-\w{5}$/,
    );
    for (const metadata of [{}, { name: "Bad_Name" }, { name: "a", labels: { a: "a b" } }]) {
      assertEquals(await reason(Kube.create(configMaps, { metadata })), "Invalid");
    }
    assertEquals(await reason(Kube.create(cats, { kind: "Dog", metadata: a, spec: { age: 1 } })) === "NotFound", false);
    for (const name of ["a:b", "a b?c#d", "猫"]) {
      await run(Kube.create(roles, { metadata: { name } }));
      assertEquals((await run(Kube.get(roles, { name }))).metadata!.name, name);
    }
  });

  test("only a missing object counts as not found", async ({ run, refusal, reason }) => {
    for (
      const unknown of [{ ...configMaps, plural: "nothings" }, { ...cats, group: "none.example.com" }, {
        ...cats,
        version: "v9",
      }, { ...configMaps, namespaced: false }]
    ) {
      assertStringIncludes((await refusal(Kube.getOption(Kube.kind(unknown), a))).message, "no such resource");
    }
    assertEquals(await run(Kube.getOption(configMaps, { name: "a", namespace: "none" })), Option.none);
    assertEquals(
      await reason(Kube.ignoreNotFound(Kube.create(configMaps, { metadata: { name: "none", namespace: "none" } }))),
      "NotFound",
    );
    await run(Kube.create(configMaps, { metadata: a }));
    assertStringIncludes(
      (await refusal(Kube.ignoreNotFound(Kube.statusPatch(configMaps, a, { merge: {} })))).message,
      "no status subresource",
    );
    assertEquals(await run(Kube.ignoreNotFound(Kube.statusPatch(cats, a, { merge: {} }))), Option.none);
  });

  test("an update needs the current version, and retryOnConflict loses none", async ({ run, reason }) => {
    const first = await run(Kube.create(cats, { metadata: a, spec: { age: 0 } }));
    assertEquals((await run(Kube.update(cats, first))).metadata!.resourceVersion, first.metadata!.resourceVersion);
    const birthday = pipe(
      Kube.get(cats, a),
      IO.flatMap((cat) => Kube.update(cats, { ...cat, spec: { age: cat.spec.age + 1 } })),
      Kube.retryOnConflict(),
    );
    await run(IO.all(Array(5).fill(birthday) as typeof birthday[]));
    const { spec, metadata } = await run(Kube.get(cats, a));
    assertEquals([spec.age, metadata!.generation, metadata!.uid], [5, 6, first.metadata!.uid]);
    assertEquals([await reason(Kube.update(cats, first)), await reason(Kube.update(cats, { metadata: a, spec }))], [
      "Conflict",
      "Invalid",
    ]);

    assertEquals(await reason(Kube.update(configMaps, { metadata: a })), "NotFound");
    await run(Kube.create(configMaps, { metadata: a, data: { old: "1" } }));
    assertEquals((await run(Kube.update(configMaps, { metadata: a, data: { new: "1" } }))).data, { new: "1" });
  });

  test("merge and JSON patches change a part, whole or not at all", async ({ run, reason }) => {
    const { metadata } = await run(
      Kube.create(cats, {
        metadata: { name: "a", labels: { "x/y": "1", "gone": "1" } },
        spec: { age: 1, toys: ["ball"] },
      }),
    );
    const merged = await run(
      Kube.patch(cats, a, { merge: { metadata: { labels: { gone: null } }, spec: { toys: ["box"] } } }),
    );
    assertEquals([merged.metadata!.labels, merged.spec], [{ "x/y": "1" }, { age: 1, toys: ["box"] }]);
    const json = [
      { op: "test", path: "/spec/age", value: 1 },
      { op: "replace", path: "/spec/age", value: 2 },
      { op: "add", path: "/spec/toys/-", value: "yarn" },
      { op: "copy", from: "/spec/toys/1", path: "/metadata/labels/toy" },
      { op: "move", from: "/metadata/labels/x~1y", path: "/metadata/labels/z" },
      { op: "remove", path: "/spec/toys/0" },
    ] as const;
    const patched = await run(Kube.patch(cats, a, { json }));
    assertEquals([patched.metadata!.labels, patched.spec], [{ toy: "yarn", z: "1" }, { age: 2, toys: ["yarn"] }]);
    for (const last of [json[0], { op: "remove", path: "/spec/none" }] as const) {
      assertEquals(await reason(Kube.patch(cats, a, { json: [json[2], last] })), "Invalid");
    }
    assertEquals(
      await reason(Kube.patch(cats, a, { merge: { metadata: { resourceVersion: metadata!.resourceVersion } } })),
      "Conflict",
    );
    assertEquals(await reason(Kube.patch(cats, a, { strategic: {} })), "UnsupportedMediaType");
    assertEquals(await run(Kube.get(cats, a)), patched);
  });

  test("a JSON patch that RFC 6902 forbids is refused, and a member that it ignores is ignored", async ({ run, refusal }) => {
    const made = await run(Kube.create(cats, { metadata: a, spec: { age: 1, toys: ["ball", "box"] } }));
    // The real server lets some of these pass.
    const strictly = [
      { op: "add", path: "/spec/new" },
      { op: "replace", path: "/spec/age" },
      { op: "replace", path: "/spec/none", value: 1 },
      { op: "test", path: "/spec/none" },
      { op: "add", path: "spec/spec/new", value: 1 },
      { op: "add", path: "/spec/a~2", value: 1 },
      { op: "add", path: "/spec/toys/01", value: "x" },
      { op: "remove", path: "/spec/toys/-1" },
      { op: "copy", from: "/spec/none", path: "/spec/new" },
    ];
    for (
      const operation of [
        { op: "delete", path: "/spec/age" },
        { op: "Remove", path: "/spec/age" },
        { op: ["add"], path: "/spec/age" },
        { path: "/spec/age", value: 1 },
        { op: "remove" },
        { op: "remove", path: 1 },
        { op: "remove", path: "" },
        { op: "remove", path: "/spec/toys/-" },
        { op: "add", path: "/spec/toys/3", value: "x" },
        { op: "replace", path: "", value: null },
        { op: "move", path: "/spec/age" },
        { op: "copy", path: "/spec/age" },
        { op: "move", from: "/spec", path: "/spec/inner" },
        null,
        "remove",
        ...context === "fake" ? strictly : [],
      ]
    ) {
      const { code } = await refusal(Kube.patch(cats, a, { json: [operation as never] }));
      assert(code >= 400 && code < 500, `${code} for ${JSON.stringify(operation)}`);
    }
    assertEquals(await run(Kube.get(cats, a)), made);
    const json = [{ op: "replace", path: "/spec/age", value: 2, from: "/spec/toys" } as const];
    assertEquals((await run(Kube.patch(cats, a, { json }))).spec, { ...made.spec, age: 2 });
  });

  test("with bigInts, reading and updating keeps a 19-digit integer", async ({ run, namespace, mirror }) => {
    const spec = { age: 1, chip: 9_007_199_254_740_993_001n };
    await run(Kube.create(cats, { metadata: a, spec }));
    await using watch = mirror(cats, { namespace });
    await until(() => watch.events.length === 2);
    const cat = watch.state.get("a")!;
    await run(Kube.update(cats, { ...cat, spec: { ...cat.spec, age: 2 } }));
    await until(() => watch.events.length === 3);
    assertEquals<unknown>(watch.state.get("a")!.spec, { ...spec, age: 2 });
  }, { bigInts: true });

  test("the status and the rest are written apart", async ({ run, reason }) => {
    const made = await run(Kube.create(cats, { metadata: a, spec: { age: 1 }, status: { mood: "ignored" } }));
    const calm = await run(Kube.statusUpdate(cats, { ...made, spec: { age: 9 }, status: { mood: "calm" } }));
    const older = await run(Kube.update(cats, { ...calm, spec: { age: 2 }, status: { mood: "ignored" } }));
    const cross = await run(Kube.statusPatch(cats, a, { merge: { spec: { age: 9 }, status: { mood: "cross" } } }));
    assertEquals([made, calm, older, cross].map((cat) => [cat.spec.age, cat.status?.mood, cat.metadata!.generation]), [
      [1, undefined, 1],
      [1, "calm", 1],
      [2, "calm", 2],
      [2, "cross", 2],
    ]);
    assertEquals(await reason(Kube.statusUpdate(cats, calm)), "Conflict");
  });

  test("lists are selected, typed, and paged as of their first page", async ({ run, reason, namespace }) => {
    for (const kind of [configMaps, cats] as Kube.Kind<Kube.KubeObject>[]) {
      const labels: Record<string, string>[] = [{ n: "odd", set: "" }, { n: "even" }, { n: "odd" }, {}, {
        n: "x",
        set: "y",
      }];
      await run(IO.forEach(labels, (labels, index) => Kube.create(kind, { metadata: { name: `o${index}`, labels } })));
      for (
        const [selection, expected] of [
          [{}, "o0 o1 o2 o3 o4"],
          [{ labelSelector: { n: "odd", set: "" } }, "o0"],
          [{ labelSelector: "n in (odd, x),set" }, "o0 o4"],
          [{ labelSelector: "n!=odd" }, "o1 o3 o4"],
          [{ labelSelector: "n notin (odd,even), !set" }, "o3"],
          [{ labelSelector: "n == even" }, "o1"],
          [{ labelSelector: "constructor" }, ""],
          [{ fieldSelector: "metadata.name!=o0", labelSelector: "n=odd" }, "o2"],
          [{ fieldSelector: { "metadata.name": "o1,metadata.name=o1" } }, ""],
        ] as const
      ) {
        assertEquals(
          namesOf(await run(Kube.listItems(kind, { namespace, limit: 2, ...selection }))),
          expected,
          JSON.stringify(selection),
        );
      }
      for (const wrong of [{ labelSelector: "a in b" }, { continue: "nonsense" }]) {
        assertEquals(await reason(Kube.list(kind, { namespace, ...wrong })), "BadRequest");
      }

      const first = await run(Kube.list(kind, { namespace, limit: 4 }));
      await run(Kube.delete(kind, { name: "o4" }));
      const last = await run(Kube.list(kind, { namespace, continue: first.metadata.continue }));
      assertEquals([first.metadata.remainingItemCount, namesOf(last.items), last.metadata], [1, "o4", {
        ...last.metadata,
        resourceVersion: first.metadata.resourceVersion,
      }]);
      assert(
        !("continue" in last.metadata) &&
          first.items.every((item) => item.kind === kind.kind && item.apiVersion === kind.apiVersion),
      );
      assertEquals(
        namesOf(await run(pipe(Kube.streamItems(kind, { namespace, limit: 2 }), Stream.take(3), Stream.collect))),
        "o0 o1 o2",
      );
      assertEquals(
        namesOf(await run(Kube.pickListItems(Kube.list(kind, { fieldSelector: { "metadata.namespace": namespace } })))),
        "o0 o1 o2 o3",
      );
    }
    assertEquals(await reason(Kube.list(cats, { fieldSelector: "spec.age=1" })), "BadRequest");
  });

  test("metadata is tidied and checked, and the default namespace is there", async ({ run, reason }) => {
    const { metadata } = await run(
      Kube.create(configMaps, {
        metadata: { name: "a", finalizers: [], labels: {}, deletionTimestamp: "2026-01-01T00:00:00Z" },
      }),
    );
    assertEquals([metadata!.finalizers, metadata!.labels, metadata!.deletionTimestamp], [
      undefined,
      undefined,
      undefined,
    ]);
    for (const wrong of [{ name: "a..b" }, { name: "b", labels: { "a b": "1" } }]) {
      assertEquals(await reason(Kube.create(configMaps, { metadata: wrong })), "Invalid");
    }
    assertEquals(await reason(Kube.create(secrets, { metadata: a, stringData: { port: 5432 } })), "BadRequest");
    await run(Kube.get(namespaces, { name: "default" }));
  });

  test("a dry run changes nothing", async ({ run, namespace }) => {
    const dry = { dryRun: true };
    const made = await run(Kube.create(configMaps, { metadata: a, data: { n: "1" } }));
    assertEquals(
      (await run(Kube.create(configMaps, { metadata: { name: "b" } }, dry))).metadata!.resourceVersion,
      undefined,
    );
    assertEquals((await run(Kube.update(configMaps, { ...made, data: { n: "2" } }, dry))).data, { n: "2" });
    assertEquals((await run(Kube.patch(configMaps, a, { merge: { data: { n: "3" } } }, dry))).data, { n: "3" });
    await run(Kube.delete(configMaps, a, { ...dry, propagationPolicy: "Background", gracePeriod: 0 }));
    assertEquals(namesOf(await run(Kube.deleteAllOf(configMaps, { ...dry, namespace, all: true }))), "a");
    assertEquals((await run(Kube.listItems(configMaps, { namespace }))).map(({ data }) => data), [{ n: "1" }]);
  });

  test("a delete honours its preconditions, its selector and finalizers", async ({ run, reason, namespace }) => {
    const { metadata } = await run(
      Kube.create(configMaps, { metadata: { name: "a", finalizers: ["example.com/wait"] } }),
    );
    for (const preconditions of [{ uid: "other" }, { resourceVersion: "999999" }]) {
      assertEquals(await reason(Kube.delete(configMaps, a, { preconditions })), "Conflict");
    }
    await run(Kube.delete(configMaps, a, { preconditions: { uid: metadata!.uid } }));
    assert((await run(Kube.get(configMaps, a))).metadata!.deletionTimestamp);
    assertEquals(
      await reason(Kube.patch(configMaps, a, { merge: { metadata: { finalizers: ["example.com/more"] } } })),
      "Invalid",
    );
    await run(Kube.patch(configMaps, a, { merge: { metadata: { finalizers: null } } }));

    await run(IO.forEach(["b", "c"], (name) => Kube.create(configMaps, { metadata: { name, labels: { name } } })));
    assertEquals(namesOf(await run(Kube.deleteAllOf(configMaps, { namespace, labelSelector: { name: "b" } }))), "b");
    assertEquals(await run(Kube.deleteAllOf(configMaps, { namespace, labelSelector: "none" })), []);
    assertEquals(namesOf(await run(Kube.deleteAllOf(configMaps, { namespace, all: true }))), "c");
    assert((await run(Kube.get(namespaces, { name: namespace }))).metadata!.deletionTimestamp === undefined);
  });
}
