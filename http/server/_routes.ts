// The routes of a router, as a tree with a level for each segment of the path.

import { quote } from "../../either/_message/mod.ts";
import { hasValidEscapes, normalize } from "./_target.ts";
import type { Handler } from "./handler.ts";

export interface Route {
  readonly handler: Handler<never>;
  /** Its pattern, without the method. */
  readonly path: string;
  /** Each parameter's name, with the index of its segment, and whether it takes the rest of the path. */
  readonly params: readonly (readonly [name: string, index: number, isRest: boolean])[];
}

/** The key of the route that takes every method. */
const ANY = "";

export class Routes {
  readonly #literal = new Map<string, Routes>();
  #param: Routes | undefined;
  #rest: Routes | undefined;
  /** The routes that end here, by method. */
  readonly #methods = new Map<string, Route>();

  /** Throws a TypeError for a pattern that is malformed, or that is there already. */
  add(pattern: string, handler: Handler<never>): void {
    function refuse(why: string): never {
      throw new TypeError(`Cannot add the route ${quote(pattern)}: ${why}`);
    }
    const [, method = ANY, path] = /^(?:([A-Z]+) )?(\/[^\s?#\\]*)$/.exec(pattern) ?? [];
    if (path === undefined || !hasValidEscapes(path)) refuse('write it as "GET /users/:id", or as a path alone');
    if (typeof handler !== "function") refuse("its handler is not a function");

    const params: [string, number, boolean][] = [];
    const end = path.split("/").reduce((node: Routes, segment, index, { length }) => {
      if (!/^[:*]/.test(segment)) {
        const literal = normalize(new URL(`http://host/${segment}`)).slice(1);
        if (!node.#literal.has(literal)) node.#literal.set(literal, new Routes());
        return node.#literal.get(literal)!;
      }
      const [name, isRest] = [segment.slice(1), segment[0] === "*"];
      if (!/^(?!__proto__$)\w+$/.test(name) || params.some(([other]) => other === name)) {
        refuse("each parameter needs a name of its own, of letters, digits and _, that fills its segment");
      }
      if (isRest && index < length - 1) refuse("a * parameter must be the last segment");
      params.push([name, index, isRest]);
      return isRest ? node.#rest ??= new Routes() : node.#param ??= new Routes();
    }, this);
    if (end.#methods.has(method)) refuse("another route takes the same requests");
    end.#methods.set(method, { handler, path, params });
  }

  /** Finds the most specific route. If there is none, `allowed` has gathered the methods that the path does have. */
  find(method: string, segments: readonly string[], allowed?: Set<string>, index = 0): Route | undefined {
    const segment = segments[index];
    if (segment === undefined) {
      const methods = this.#methods;
      if (allowed) { for (const each of methods.keys()) allowed.add(each); }
      return methods.get(method) ?? (method === "HEAD" ? methods.get("GET") : undefined) ?? methods.get(ANY);
    }
    return this.#literal.get(segment)?.find(method, segments, allowed, index + 1) ??
      (segment === "" ? undefined : this.#param?.find(method, segments, allowed, index + 1)) ??
      this.#rest?.find(method, segments, allowed, segments.length);
  }
}
