import { enclosing, rule } from "./_bindings.ts";
import { driverOf } from "./_generators.ts";

export const noBareYield: Deno.lint.Rule = /* @__PURE__ */ rule((context) => ({
  YieldExpression(node) {
    if (node.delegate || !driverOf(enclosing(node), context.filename)) return;
    const [start] = node.range;
    context.report({
      node,
      message: "This yield has no star, so it does not give the value its type",
      hint: "Write yield*",
      fix: node.argument ? (fixer) => fixer.replaceTextRange([start, start + "yield".length], "yield*") : undefined,
    });
  },
}));
