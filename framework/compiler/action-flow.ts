import type { CallExpression, FunctionBody, Node } from "oxc-parser";
import { Controller } from "../controller/controller.ts";
import { childrenOf, memberName, nodesIn } from "./syntax-tree.ts";

/** The members of a controller by which code can answer a request. */
export const RESPONDERS: readonly string[] = [
  "redirectTo",
  "renderNothing",
  "renderPage",
  "renderPartial",
  "renderText",
  "renderWith",
  "reply",
  "sendFile",
];

/** Where a statement can lead: to a `return` that has not responded, and on to the next with or without a response. */
type Way = "returns" | "goesOn" | "goesOnAnswered";

/**
 * Reads from a controller's code whether a method needs its action's view. Whatever cannot be followed is taken
 * to respond, so it may miss a need but does not invent one.
 */
export class ActionFlow {
  readonly #entered = new Set<FunctionBody>();

  constructor(private readonly methods: ReadonlyMap<string, FunctionBody>) {}

  /** Whether it asks for the view, or can end with no response. */
  needsView(body: FunctionBody): boolean {
    return nodesIn(body).some(rendersOwnView) || this.canEndUnanswered(body);
  }

  canEndUnanswered(body: FunctionBody): boolean {
    return this.#inside(body, () => this.#ways(body).some((way) => way !== "goesOnAnswered"));
  }

  #ways(node: Node): Way[] {
    switch (node.type) {
      case "BlockStatement":
        return this.#waysThrough(node.body);
      case "ReturnStatement":
        return !node.argument || this.#givesVariables(node.argument) ? ["returns"] : [];
      case "ThrowStatement":
        return [];
      case "IfStatement":
        if (this.#mayRespond(node.test)) return ["goesOnAnswered"];
        return node.alternate
          ? [node.consequent, node.alternate].flatMap((branch) => this.#waysThrough([branch]))
          : [...this.#ways(node.consequent), "goesOn"];
      case "TryStatement":
        if (node.finalizer && this.#mayRespond(node.finalizer)) return ["goesOnAnswered"];
        return [...this.#ways(node.block), ...(node.handler ? this.#ways(node.handler.body) : [])];
      default:
        // A `switch` may cover every case, and a loop may never finish.
        return this.#mayRespond(node) ||
          (/Switch|While|ForStatement/.test(node.type) && nodesIn(node).some(isThrow))
          ? ["goesOnAnswered"]
          : ["goesOn"];
    }
  }

  #waysThrough(statements: readonly Node[]): Way[] {
    const [first, ...rest] = statements;
    if (first === undefined) return ["goesOn"];
    const ways = this.#ways(first);
    if (rest.length === 0) {
      return first.type === "ExpressionStatement" && this.#mayNotReturn(first.expression)
        ? ["goesOnAnswered"]
        : ways;
    }
    // What follows may depend on whether there was a response.
    if (ways.includes("goesOnAnswered")) {
      const isLeft = rest.at(-1)?.type === "ReturnStatement";
      return ways.filter((way) => way === "returns" || (way === "goesOnAnswered" && !isLeft));
    }
    return [
      ...ways.filter((way) => way === "returns"),
      ...(ways.includes("goesOn") ? this.#waysThrough(rest) : []),
    ];
  }

  #givesVariables(value: Node): boolean {
    if (value.type === "ParenthesizedExpression" || value.type === "TSAsExpression")
      return this.#givesVariables(value.expression);
    if (value.type === "ConditionalExpression" && !this.#mayRespond(value.test))
      return this.#givesVariables(value.consequent) || this.#givesVariables(value.alternate);
    return !this.#mayRespond(value) && !this.#mayNotReturn(value);
  }

  /** A function that is called last, such as `forbid()` or an unawaited `errors.forbid()`, may be there to throw. */
  #mayNotReturn(value: Node): boolean {
    const call = value.type === "AwaitExpression" ? value.argument : value;
    if (call.type !== "CallExpression") return false;
    const method = this.methods.get(ownMember(call.callee) ?? "");
    if (method) return !this.canEndUnanswered(method);
    const { callee } = call;
    const isUnawaitedMember = call === value && callee.type === "MemberExpression";
    return (isUnawaitedMember ? callee.object : callee).type === "Identifier";
  }

  #mayRespond(node: Node, isCalled = false): boolean {
    if (node.type === "ThisExpression" || node.type === "Super") return true;
    const name = ownMember(node);
    if (name === undefined) {
      const callee = node.type === "CallExpression" ? node.callee : undefined;
      return childrenOf(node).some((child) => this.#mayRespond(child, child === callee));
    }
    if (RESPONDERS.includes(name)) return true;
    const method = this.methods.get(name);
    if (method) return this.#inside(method, () => this.#mayRespond(method));
    // A plugin's method, or a function in a field.
    return isCalled && !(name in Controller.prototype);
  }

  /** A method that calls itself has nothing more to show the second time. */
  #inside(body: FunctionBody, look: () => boolean): boolean {
    if (this.#entered.has(body)) return false;
    this.#entered.add(body);
    const found = look();
    this.#entered.delete(body);
    return found;
  }
}

const isThrow = ({ type }: Node): boolean => type === "ThrowStatement";

/** The `x` of `this.x`. */
function ownMember(node: Node): string | undefined {
  const isOwn = node.type === "MemberExpression" && node.object.type === "ThisExpression";
  return isOwn ? memberName(node.property, node.computed) : undefined;
}

function rendersOwnView(node: Node): boolean {
  if (node.type !== "CallExpression") return false;
  const method = ownMember(node.callee);
  if (method === "renderWith") return optionNames(node, 1).includes("variables");
  return (
    method === "renderPage" &&
    optionNames(node, 0).every((name) => name && !/^(?:action|controller|template)$/.test(name))
  );
}

/** The options that a call is given, with `undefined` for those that its code does not spell out. */
function optionNames(call: CallExpression, position: number): (string | undefined)[] {
  const options = call.arguments[position];
  if (options === undefined) return [];
  if (options.type !== "ObjectExpression") return [undefined];
  return options.properties.map((each) =>
    each.type === "Property" ? memberName(each.key, each.computed) : undefined,
  );
}
