import { driverOf, isFunction, type Node, parentOf, rule } from "./_bindings.ts";

export const noBareYield: Deno.lint.Rule = /* @__PURE__ */ rule((context) => ({
  YieldExpression(node) {
    if (node.delegate || !driverOf(node, context.filename)) return;
    const [start] = node.range;
    context.report({
      node,
      message: "This yield has no star, so it does not give the value its type",
      hint: "Write yield*",
      fix: node.argument ? (fixer) => fixer.replaceTextRange([start, start + "yield".length], "yield*") : undefined,
    });
  },
}));

export const noCatchAroundYield: Deno.lint.Rule = /* @__PURE__ */ rule((context) => ({
  YieldExpression(node) {
    if (!isInTryWithCatch(node) || !driverOf(node, context.filename)) return;
    const hint = "Use IO.catchAll, IO.catchTag or IO.either, or Either.orElse";
    context.report({ node, message: "The catch around this never sees its failure", hint });
  },
}));

function isInTryWithCatch(node: Node): boolean {
  const parent = parentOf(node);
  if (!parent || isFunction(parent)) return false;
  return (parent.type === "TryStatement" && !!parent.handler && parent.block.range[0] === node.range[0]) ||
    isInTryWithCatch(parent);
}
