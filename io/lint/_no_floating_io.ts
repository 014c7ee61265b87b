import { bare, enclosing, exportOf, mayAwait, type Node, parentOf, rule } from "./_bindings.ts";
import { driverOf } from "./_generators.ts";
import { type Result, resultOf } from "./_results.ts";

export const noFloatingIo: Deno.lint.Rule = /* @__PURE__ */ rule((context) => {
  const { filename: file } = context;

  /** Looks at an expression whose value is dropped. `isInner` says that a keyword before it needs parentheses. */
  function check(expression: Node, isInner = false): void {
    const node = bare(expression);
    if (node.type === "LogicalExpression") return check(node.right, true);
    if (node.type === "ConditionalExpression") {
      return [node.consequent, node.alternate].forEach((each) => check(each, true));
    }
    if (node.type === "SequenceExpression") return node.expressions.forEach((each) => check(each));
    const result = resultOf(node, file);
    if (result?.calls !== 0) return;
    if (result.is === "description") return reportDescription(node, result);

    const keyword = driverOf(enclosing(node), file) === "io" ? "yield*" : mayAwait(node) ? "await" : undefined;
    const text = `${keyword} ${context.sourceCode.getText(expression)}`;
    // An IO that has a name may be returned on purpose, to be run later.
    const isSure = keyword !== undefined &&
      !(node.type === "Identifier" && parentOf(expression)?.type === "ReturnStatement");
    context.report({
      node: expression,
      message: "This IO is built, but never run",
      hint: keyword ? `Put ${keyword} before it` : "Return it, or run it in an async function or in IO.gen",
      fix: isSure ? (fixer) => fixer.replaceText(expression, isInner ? `(${text})` : text) : undefined,
    });
  }

  function reportDescription(node: Node, { from = "" }: Result): void {
    if (/^io\/process\.(?!read)/.test(from)) {
      const hint = "Pipe it into a reader such as Process.run() or Process.readText(), and run that";
      return context.report({ node, message: "This command is built, but nothing reads it", hint });
    }
    const hint = "Pipe it into a reader such as Http.send(), or a consumer such as Stream.collect, and run that";
    context.report({ node, message: "This request or stream is built, but nothing reads it", hint });
  }

  return {
    ExpressionStatement: ({ expression }) => check(expression),
    AwaitExpression({ argument }) {
      const result = resultOf(argument, file);
      if (result?.is === "description" && result.calls === 0) reportDescription(argument, result);
    },
    // What a generator returns is its value, even if that is an IO.
    ReturnStatement(node) {
      if (node.argument && driverOf(enclosing(node), file) === "io") check(node.argument);
    },
    // An array's forEach drops what its callback returns.
    CallExpression(node) {
      const { callee, arguments: [callback] } = node;
      if (parentOf(node)?.type !== "ExpressionStatement") return;
      if (callee.type !== "MemberExpression" || (callee.property as Deno.lint.Identifier).name !== "forEach") return;
      const result = exportOf(callee, file) ? undefined : resultOf(callback, file);
      if (result?.is !== "effect" || result.calls !== 1) return;
      context.report({
        node: callback,
        message: "forEach drops the IOs that this builds",
        hint: "Use IO.forEach, and run that",
      });
    },
  };
});
