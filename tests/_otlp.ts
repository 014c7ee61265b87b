import { assertEquals } from "@std/assert";
import { script } from "./_process.ts";
import { serve } from "./_servers.ts";

export interface Recorded {
  name: string;
  /** The name of its parent. */
  parent: string | undefined;
  /** As OTLP numbers them: 1 is internal, 2 a server's and 3 a client's. */
  kind: number;
  attributes: Record<string, unknown>;
  /** Its message, if its status is an error. */
  error: string | undefined;
  /** All that was sent about it. */
  json: string;
}

/** Runs source code, as `script` does, with Deno's telemetry on, and gives the spans that a loopback receiver got. */
export async function spansOf(source: string, env: Record<string, string> = {}): Promise<Recorded[]> {
  // deno-lint-ignore no-explicit-any
  const spans: any[] = [];
  await using receiver = serve(async (request) => {
    const { resourceSpans = [] } = await request.json();
    for (const { scopeSpans } of resourceSpans) for (const scope of scopeSpans) spans.push(...scope.spans);
    return Response.json({});
  });
  const { code, stderr } = await script(source, ["-A"], {
    env: {
      OTEL_DENO: "true",
      OTEL_EXPORTER_OTLP_PROTOCOL: "http/json",
      OTEL_EXPORTER_OTLP_ENDPOINT: new URL(receiver.url).origin,
      NO_PROXY: "127.0.0.1",
      ...env,
    },
  }).ended;
  assertEquals(code, 0, stderr);
  return spans.map((span) => ({
    name: span.name,
    parent: spans.find(({ spanId }) => spanId === span.parentSpanId)?.name,
    kind: span.kind,
    attributes: Object.fromEntries(
      span.attributes.map(({ key, value }: { key: string; value: object }) => [key, Object.values(value)[0]]),
    ),
    error: span.status?.code === 2 ? span.status.message : undefined,
    json: JSON.stringify(span),
  }));
}
