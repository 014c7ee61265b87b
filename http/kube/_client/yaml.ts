// The server reads the body of an apply as YAML 1.1, of which JSON is not quite a part.

import { type JsonOptions, stringifyJson } from "../../../either/_decode/mod.ts";
import * as Http from "../../mod.ts";

/** YAML takes these for line breaks, which it folds, or refuses them. JSON has escaped the other controls already. */
const UNSAFE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*":?/g;
/** A longer key has to be announced with a `?`. */
const LONGEST_KEY = 1_024;

/** Sets the body to JSON that means the same as YAML. */
export function asYaml(value: unknown, options: JsonOptions): (self: Http.HttpRequest) => Http.HttpRequest {
  const json = stringifyJson(value, undefined, options);
  if (json._tag === "Left") return Http.jsonBody(value, options); // It fails, and says why.
  return Http.body(
    json.right
      .replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .replace(STRING, (text) => text.endsWith(":") && text.length > LONGEST_KEY ? `? ${text}` : text),
  );
}
