// What an expression gives, as far as that can be told without types.

import { bare, declarationOf, exportOf, isFunction, type Node, parentOf, valueOf } from "./_bindings.ts";
import { DESCRIPTIONS, EFFECTS, OPERATORS, REFINERS } from "./_names.ts";

/** An IO, a request, a command or a stream, and how many calls it takes to get to it. */
export interface Result {
  readonly is: "effect" | "description";
  readonly calls: number;
  /** The export that it comes from, as in `io/process.cmd`, if that is known. */
  readonly from?: string;
}

const TABLES: readonly (readonly [Readonly<Record<string, readonly string[]>>, Result])[] = [
  [EFFECTS, { is: "effect", calls: 1 }],
  [OPERATORS, { is: "effect", calls: 2 }],
  [DESCRIPTIONS, { is: "description", calls: 1 }],
  [REFINERS, { is: "description", calls: 2 }],
];

export function resultOf(expression: Node | null | undefined, file: string, depth = 0): Result | undefined {
  if (!expression || depth > 20) return undefined;
  const node = bare(expression);
  const follow = (next: Node | null | undefined) => resultOf(next, file, depth + 1);

  if (node.type === "CallExpression") {
    const callee = exportOf(node.callee, file);
    if (callee === "function.flow") return follow(node.arguments.at(-1));
    if (callee === "function.pipe" && node.arguments.length === 1) return follow(node.arguments[0]);
    return later(follow(callee === "function.pipe" ? node.arguments.at(-1) : node.callee), -1);
  }
  if (node.type === "TaggedTemplateExpression") return later(follow(node.tag), -1);
  if (isFunction(node)) {
    // An async function runs the IO that it returns.
    if (node.async || node.generator || !node.body) return undefined;
    if (isIoType(node.returnType?.typeAnnotation, file)) return { is: "effect", calls: 1 };
    const last = node.body.type === "BlockStatement" ? node.body.body.at(-1) : undefined;
    return later(follow(!last ? node.body : last.type === "ReturnStatement" ? last.argument : undefined), 1);
  }
  const [module, name] = exportOf(node, file)?.split(".") ?? [];
  if (name) {
    const result = TABLES.find(([table]) => table[module!]?.includes(name))?.[1];
    return result && { ...result, from: `${module}.${name}` };
  }
  const declared = node.type === "Identifier" ? declarationOf(node) : undefined;
  const holder = declared && parentOf(declared);
  const isItsName = holder?.type === "FunctionDeclaration" && holder.id?.range[0] === declared!.range[0];
  return follow(isItsName ? holder : declared && valueOf(declared));
}

function later(result: Result | undefined, calls: number): Result | undefined {
  return result && result.calls + calls >= 0 ? { ...result, calls: result.calls + calls } : undefined;
}

function isIoType(type: Node | undefined, file: string): boolean {
  if (type?.type !== "TSTypeReference") return false;
  const { typeName } = type;
  if (typeName.type === "TSQualifiedName") {
    return exportOf(typeName.left, file) === "io" && typeName.right.name === "IO";
  }
  return /^io(\.IO)?$/.test(exportOf(typeName, file) ?? "");
}
