import { bare, driverOf, exportOf, mayAwait, type Node, parentOf, rule } from "./_bindings.ts";
import { type Result, resultOf } from "./_results.ts";

export const noFloatingIo: Deno.lint.Rule = /* @__PURE__ */ rule((context) => {
  const { filename: file } = context;

  /** Looks at what a statement drops or returns. `isInner` says that a keyword before it needs parentheses. */
  function check(expression: Node, isReturned: boolean, isInner = false): void {
    const node = bare(expression);
    if (node.type === "LogicalExpression") return check(node.right, isReturned, true);
    if (node.type === "ConditionalExpression") {
      return [node.consequent, node.alternate].forEach((each) => check(each, isReturned, true));
    }
    if (node.type === "SequenceExpression") {
      return node.expressions.forEach((each, at, all) => check(each, isReturned && at === all.length - 1));
    }
    const result = resultOf(node, file);
    if (result?.calls !== 0) return;
    if (result.is === "description") return isReturned ? undefined : reportDescription(node, result);

    const keyword = driverOf(node, file) === "io" ? "yield*" : mayAwait(node) ? "await" : undefined;
    const text = `${keyword} ${context.sourceCode.getText(expression)}`;
    // An IO that has a name may be returned on purpose, to be run later.
    const isSure = keyword !== undefined && !(node.type === "Identifier" && isReturned);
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
    ExpressionStatement: ({ expression }) => check(expression, false),
    AwaitExpression({ argument }) {
      const result = resultOf(argument, file);
      if (result?.is === "description" && result.calls === 0) reportDescription(argument, result);
    },
    // What a generator returns is its value, even if that is an IO. A stream or a request is left for the caller to read.
    ReturnStatement(node) {
      if (node.argument && driverOf(node, file) === "io") check(node.argument, true);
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
