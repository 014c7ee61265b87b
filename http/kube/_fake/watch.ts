import { atVersion, type Change, type Collection, type Stored } from "./collection.ts";
import { toJson } from "./json.ts";
import { Status } from "./status.ts";

type Test = (object: Stored) => boolean;

/** The body of a watch. It holds no timer, and nothing but its place for a reader that is slow. */
export function changes(collection: Collection, version: number, isSelected: Test): ReadableStream<Uint8Array> {
  let stopWaiting = () => {};
  return new ReadableStream({
    async pull(controller) {
      const send = (text: string) => controller.enqueue(new TextEncoder().encode(text));
      while (!collection.isClosed) {
        const news = collection.since(version);
        if (!news) {
          send(lineOf("ERROR", new Status(410, "Expired", `too old resource version: ${version}`)));
          break;
        }
        version = news.at(-1)?.version ?? version;
        const text = news.map((change) => eventOf(change, isSelected)).join("");
        if (text) return send(text);
        await new Promise<void>((resolve) => stopWaiting = collection.waiting.join(resolve));
      }
      controller.close();
    },
    cancel: () => stopWaiting(),
  }, { highWaterMark: 0 });
}

/** An object that leaves the selection is deleted, as it was before. */
function eventOf({ version, before, after }: Change, isSelected: Test): string {
  const wasSelected = before && isSelected(before);
  if (after && isSelected(after)) return lineOf(wasSelected ? "MODIFIED" : "ADDED", after);
  return wasSelected ? lineOf("DELETED", atVersion(before, version)) : "";
}

function lineOf(type: string, object: object): string {
  return `${toJson({ type, object })}\n`;
}
