// `text/event-stream`, as the HTML standard has it. `ServerSentEventStream` of `@std` only writes, leaves out empty data,
// and loses the space that a line starts with.

import { utf8Length } from "../../io/_text/mod.ts";

/** Turns lines into events. */
export class EventParser {
  /** Whether a line has come that belongs in an event stream. */
  hasSeenField = false;
  #event = "";
  #id: string;
  /** The lines of data. They are joined in groups, since millions of small ones would take far more than their size. */
  #groups: string[] = [];
  #lines: string[] = [];
  /** The size of the data so far, with a line break after each line. */
  #bytes = 0;

  constructor(
    private readonly emit: (event: { event: string; data: string; id: string }) => void,
    private readonly limit: number,
    lastId: string,
  ) {
    this.#id = lastId;
  }

  /** Takes a line, and tells whether the event's data is still within the limit. */
  take(line: string): boolean {
    if (line === "") {
      const data = [...this.#groups, ...this.#lines].join("\n");
      if (this.#bytes > 0) this.emit({ event: this.#event || "message", data, id: this.#id });
      this.#event = "";
      this.#groups = [];
      this.#lines = [];
      this.#bytes = 0;
      return true;
    }
    const colon = line.indexOf(":");
    const field = colon < 0 ? line : line.slice(0, colon);
    const value = colon < 0 ? "" : line.slice(colon + (line[colon + 1] === " " ? 2 : 1));
    this.hasSeenField ||= field === "" || field === "data";
    if (field === "event") this.#event = value;
    else if (field === "id" && !value.includes("\0")) this.#id = value;
    else if (field === "data") {
      this.#bytes += utf8Length(value) + 1;
      if (this.#lines.push(value) === 256) this.#groups.push(this.#lines.splice(0).join("\n"));
    }
    return this.#bytes - 1 <= this.limit;
  }
}

/** The text of one event. Nothing in its parts can start a field. */
export function formatEvent(data: string, event: string | undefined, id: string | number | undefined): string {
  const field = (name: string, value: string | number | undefined) =>
    value === undefined || value === null ? "" : `${name}: ${String(value).replace(/\r\n|[\r\n\0]/g, " ")}\n`;
  return `${field("event", event)}${field("id", id)}data: ${data.replace(/\r\n?|\n/g, "\ndata: ")}\n\n`;
}
