// What a name in the code stands for.

import { FROM_ROOT } from "./_names.ts";

export type Node = Deno.lint.Node;
type FunctionNode =
  | Deno.lint.FunctionDeclaration
  | Deno.lint.FunctionExpression
  | Deno.lint.ArrowFunctionExpression;

export function parentOf(node: Node): Node | undefined {
  return node.type === "Program" ? undefined : (node as { parent?: Node }).parent;
}

export function isFunction(node: Node | undefined): node is FunctionNode {
  return /^(FunctionDeclaration|(Arrow)?FunctionExpression)$/.test(node?.type ?? "");
}

/** The nearest function around a node. */
function enclosing(node: Node): FunctionNode | undefined {
  let found = parentOf(node);
  while (found && !isFunction(found)) found = parentOf(found);
  return found;
}

/** Whether `await` may stand at a node. */
export function mayAwait(node: Node): boolean {
  const parent = parentOf(node);
  if (!parent || isFunction(parent)) return parent?.async ?? true;
  return parent.type !== "StaticBlock" && parent.type !== "TSModuleBlock" && mayAwait(parent);
}

/** Makes a rule that does nothing in a file which does not import the library. */
export function rule(create: Deno.lint.Rule["create"]): Deno.lint.Rule {
  const importsIt = (node: Node, file: string) =>
    node.type === "ImportDeclaration" && moduleOf(node.source.value, file) !== undefined;
  return {
    create: (context) =>
      context.sourceCode.ast.body.some((node) => importsIt(node, context.filename)) ? create(context) : {},
  };
}

/** An expression without the wrappers that only concern types. */
export function bare(node: Node): Node {
  const isWrapper = /^(TS(As|Satisfies|NonNull|Instantiation)Expression|ChainExpression)$/.test(node.type);
  return isWrapper ? bare((node as Deno.lint.TSAsExpression).expression) : node;
}

const scopes = /* @__PURE__ */ new WeakMap<Node, Map<string, Node>>();

/** The identifier that declares a name, in the nearest scope that has it. */
export function declarationOf(identifier: Deno.lint.Identifier): Node | undefined {
  for (let scope = parentOf(identifier); scope; scope = parentOf(scope)) {
    if (!scopes.has(scope)) scopes.set(scope, new Map(declaredIn(scope).map((each) => [each.name, each])));
    const found = scopes.get(scope)!.get(identifier.name);
    if (found) return found;
  }
}

function declaredIn(scope: Node): Deno.lint.Identifier[] {
  if (isFunction(scope)) {
    const own = scope.type === "FunctionExpression" ? namesIn(scope.id) : [];
    return [
      ...own,
      ...scope.params.flatMap((param) => namesIn(param.type === "TSParameterProperty" ? param.parameter : param)),
    ];
  }
  if (scope.type === "CatchClause") return namesIn(scope.param);
  if (scope.type === "ForOfStatement" || scope.type === "ForInStatement") return declaredBy(scope.left);
  if (scope.type === "ForStatement") return declaredBy(scope.init);
  if (scope.type === "SwitchStatement") return scope.cases.flatMap(({ consequent }) => consequent.flatMap(declaredBy));
  return scope.type === "Program" || scope.type === "BlockStatement" || scope.type === "TSModuleBlock"
    ? scope.body.flatMap(declaredBy)
    : [];
}

function declaredBy(node: Node | null): Deno.lint.Identifier[] {
  if (node?.type === "ExportNamedDeclaration") return declaredBy(node.declaration);
  if (node?.type === "VariableDeclaration") return node.declarations.flatMap(({ id }) => namesIn(id));
  if (node?.type === "ImportDeclaration") return node.specifiers.map(({ local }) => local);
  return (node?.type === "FunctionDeclaration" || node?.type === "ClassDeclaration") && node.id ? [node.id] : [];
}

function namesIn(pattern: Node | null): Deno.lint.Identifier[] {
  if (pattern?.type === "Identifier") return [pattern];
  if (pattern?.type === "ObjectPattern") return pattern.properties.flatMap(namesIn);
  if (pattern?.type === "ArrayPattern") return pattern.elements.flatMap(namesIn);
  if (pattern?.type === "Property") return namesIn(pattern.value);
  if (pattern?.type === "AssignmentPattern") return namesIn(pattern.left);
  return pattern?.type === "RestElement" ? namesIn(pattern.argument) : [];
}

/** What a `const` is set to, given the identifier or the pattern that it declares. */
export function valueOf(declared: Node): Node | undefined {
  const declarator = parentOf(declared);
  if (declarator?.type !== "VariableDeclarator") return undefined;
  return (parentOf(declarator) as Deno.lint.VariableDeclaration).kind === "const"
    ? declarator.init ?? undefined
    : undefined;
}

/** The export of the library that an expression names, as in `io`, `file.writeText` or, for the root, `""`. */
export function exportOf(expression: Node, file: string, depth = 0): string | undefined {
  const node = bare(expression);
  const follow = (next: Node | undefined) => next && depth < 20 ? exportOf(next, file, depth + 1) : undefined;
  if (node.type === "MemberExpression") return memberOf(follow(node.object), keyOf(node.property, node.computed));
  const declared = node.type === "Identifier" ? declarationOf(node) : undefined;
  const holder = declared && parentOf(declared);
  if (holder?.type === "ImportSpecifier" || holder?.type === "ImportNamespaceSpecifier") {
    const module = moduleOf((parentOf(holder) as Deno.lint.ImportDeclaration).source.value, file);
    return holder.type === "ImportSpecifier" ? memberOf(module, keyOf(holder.imported, false)) : module;
  }
  if (holder?.type === "Property") {
    return memberOf(follow(valueOf(parentOf(holder)!)), keyOf(holder.key, holder.computed));
  }
  return follow(declared && valueOf(declared));
}

/** The module whose `gen` or `fn` runs the generator around a node: `io`, `either` or `option`. */
export function driverOf(node: Node, file: string): string | undefined {
  const fn = enclosing(node);
  const call = fn?.generator ? parentOf(fn) : undefined;
  if (call?.type !== "CallExpression") return undefined;
  return /^(io|either|option)\.(gen|fn)$/.exec(exportOf(call.callee, file) ?? "")?.[1];
}

function keyOf(key: Node, isComputed: boolean): string | undefined {
  return key.type === "Literal" ? String(key.value) : key.type === "Identifier" && !isComputed ? key.name : undefined;
}

function memberOf(holder: string | undefined, key: string | undefined): string | undefined {
  if (holder === undefined || key === undefined) return undefined;
  return holder === "" ? FROM_ROOT.get(key) : `${holder}.${key}`;
}

/** The module that a specifier names: by the package's name, by a URL with that in it, or beside this very plugin. */
function moduleOf(specifier: string, file: string): string | undefined {
  const named = /^(?:jsr:\/?)?@penstock\/fp(?:@[^/]+)?(?:\/(.+))?$/.exec(specifier);
  if (named) return named[1] ?? "";
  const url = URL.parse(specifier, `file:///${file.replaceAll("\\", "/").replace(/^\//, "")}`)?.href ?? "";
  const [, folder, module = ""] =
    /^(.*?)\/(?:((?:option|either|function|io|file|http)(?:\/\w+)?)\/)?mod\.ts$/.exec(url) ?? [];
  if (folder === undefined) return undefined;
  return /penstock[^/]*(\/[^/]+){0,2}$/i.test(folder) && url.startsWith("http") ||
      import.meta.url.startsWith(`${folder}/io/lint/`)
    ? module
    : undefined;
}
