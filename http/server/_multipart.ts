// `multipart/form-data`, as RFC 7578 has it. Deno's `formData()` takes a body that is cut off for a whole one, and
// misreads a file name that has a semicolon.

import { quote } from "../../either/_message/mod.ts";
import { type DecodeError, type Either, left, right } from "../../either/mod.ts";
import { type Bytes, decodeAll } from "../../io/_text/mod.ts";
import { refused } from "./_receive.ts";

type Value = string | File;

/** A browser writes a backslash as it is, and others use one to escape a quote. That is not the last of a value. */
const PARAMETER = /;\s*([\w*]+)\s*=\s*(?:"((?:\\"(?!;|$)|[^"])*)"|([^;\s]*))/g;
const MOST_HEADER_BYTES = 8_192;

/** Gives the fields of a form. A repeated name has an array. */
export function parseMultipart(bytes: Bytes, boundary: string): Either<DecodeError, Record<string, Value | Value[]>> {
  // It has one character for each byte, so an index in one is an index in the other.
  const text = new TextDecoder("latin1").decode(bytes);
  const delimiter = `\r\n--${boundary}`;
  const fields = new Map<string, Value[]>();

  // The first delimiter may start the body, with no line end before it.
  let at = text.startsWith(delimiter.slice(2)) ? -2 : text.indexOf(delimiter);
  while (at !== -1) {
    const start = at + delimiter.length;
    if (/^--\s?$/.test(text.slice(start, start + 3))) {
      return right(Object.fromEntries([...fields].map(([name, all]) => [name, all.length > 1 ? all : all[0]!])));
    }
    at = text.indexOf(delimiter, start);
    const headersEnd = text.indexOf("\r\n\r\n", start);
    if (headersEnd === -1 || headersEnd > at || headersEnd - start > MOST_HEADER_BYTES) break;
    const part = readPart(bytes.subarray(start, headersEnd), bytes.subarray(headersEnd + 4, at));
    if (part._tag === "Left") return left(refused(part.left));
    const [name, value] = part.right;
    if (value instanceof File && value.name === "" && value.size === 0) continue;
    if (!fields.has(name)) fields.set(name, []);
    fields.get(name)!.push(value);
  }
  return left(refused("The form is cut off, or is not divided by the boundary that its Content-Type names"));
}

function readPart(head: Bytes, content: Bytes): Either<string, [name: string, value: Value]> {
  const headers = new TextDecoder().decode(head);
  const disposition = /^content-disposition:[ \t]*form-data([^\r\n]*)/im.exec(headers)?.[1] ?? "";
  const parameters = new Map(Array.from(disposition.matchAll(PARAMETER), ([, key, quoted, bare]) => {
    // A browser escapes just these three.
    return [key!.toLowerCase(), (quoted ?? bare!).replaceAll('\\"', '"').replace(/%(22|0D|0A)/g, decodeURIComponent)];
  }));
  const name = parameters.get("name");
  if (name === undefined) return left("A part of the form has no Content-Disposition with a name");

  const path = parameters.get("filename");
  if (path !== undefined) {
    const type = /^content-type:[ \t]*([^\r\n]*)/im.exec(headers)?.[1] ?? "";
    const fileName = path.split(/[/\\]|^[a-z]:/i).at(-1)!.replace(/\p{Cc}/gu, "").replace(/^\.\.?$/, "");
    return right([name, new File([content], fileName, { type })]);
  }
  const value = decodeAll(content, { encoding: "utf-8" }, () => "");
  return value._tag === "Left" ? left(`The form's field ${quote(name, 60)} is not UTF-8`) : right([name, value.right]);
}
