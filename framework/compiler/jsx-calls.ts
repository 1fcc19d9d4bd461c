import type { Argument, CallExpression, Expression, Node, ObjectPropertyKind, Program } from "oxc-parser";

export const JSX_RUNTIME = "ts-wheels/jsx-runtime";

export type Prop = readonly [name: string, value: Expression];

/** An element or a fragment whose tag and prop names are known without running it. */
export interface Markup {
  /** Undefined for a fragment. */
  readonly tag: string | undefined;
  readonly props: readonly Prop[];
  readonly key: Argument | undefined;
}

/** Recognises the calls that esbuild compiles JSX to, such as `(0, import_jsx_runtime.jsx)("p", { … })`. */
export class JsxCalls {
  /** The variables that hold the JSX runtime module. esbuild picks names that nothing shadows. */
  readonly #runtimes = new Set<string>();

  constructor({ body }: Program) {
    const declarations = body.flatMap((each) =>
      each.type === "VariableDeclaration" ? each.declarations : [],
    );
    for (const { id, init } of declarations) {
      if (id.type !== "Identifier" || init?.type !== "CallExpression") continue;
      const isRequire = init.callee.type === "Identifier" && init.callee.name === "require";
      if (isRequire && constantOf(init.arguments[0]) === JSX_RUNTIME) this.#runtimes.add(id.name);
    }
  }

  /** The markup that a JSX call creates. Undefined for a component, for spread props and for any other code. */
  markupOf(node: Node): Markup | undefined {
    if (node.type !== "CallExpression" || !this.#isJsx(node)) return;
    const [type, object, key, ...surplus] = node.arguments;
    if (object?.type !== "ObjectExpression" || key?.type === "SpreadElement" || surplus.length > 0) return;
    const props = object.properties.map(propOf);
    const tag = constantOf(type);
    if (typeof tag !== "string" && this.#exportOf(type) !== "Fragment") return;
    if (!props.every((prop) => prop !== undefined)) return;
    return { tag: typeof tag === "string" ? tag : undefined, props, key };
  }

  #isJsx({ callee }: CallExpression): boolean {
    const name = this.#exportOf(callee);
    return name === "jsx" || name === "jsxs";
  }

  #exportOf(node: Node | undefined): string | undefined {
    const member = memberOf(node);
    return member && this.#runtimes.has(member.object) ? member.name : undefined;
  }
}

/** The value of a string, number or boolean literal. */
export function constantOf(node: Node | undefined): string | number | boolean | undefined {
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  if (node?.type !== "Literal") return undefined;
  const { value } = node;
  return typeof value === "object" || typeof value === "bigint" ? undefined : value;
}

/** Reads `a.b`, and `(0, a.b)`. */
function memberOf(node: Node | undefined): { object: string; name: string } | undefined {
  if (node?.type === "ParenthesizedExpression" && node.expression.type === "SequenceExpression") {
    const [first, second, third] = node.expression.expressions;
    return constantOf(first) === 0 && third === undefined ? memberOf(second) : undefined;
  }
  if (node?.type !== "MemberExpression" || node.computed || node.object.type !== "Identifier") return;
  return { object: node.object.name, name: node.property.name };
}

function propOf(property: ObjectPropertyKind): Prop | undefined {
  if (property.type !== "Property" || property.computed || property.method || property.kind !== "init")
    return;
  const name = property.key.type === "Identifier" ? property.key.name : constantOf(property.key);
  return typeof name === "string" ? [name, property.value] : undefined;
}
