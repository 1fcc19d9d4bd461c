import type { VNode } from "preact";

/** What the compiler made of one piece of JSX. */
export interface CompiledJsx {
  /** The HTML before, between and after the values. */
  readonly html: readonly string[];
  /** For each value: how to write it as an attribute, or whether it is an element's only child or one of several. */
  readonly places: readonly (((value: unknown) => string) | "only" | "among")[];
  /** Makes the ordinary nodes that the JSX stands for. */
  readonly build: (values: readonly unknown[]) => VNode;
}

/** Precompiled JSX with the values of its expressions. */
export class PrecompiledMarkup {
  /**
   * Built when code first inspects the markup. They are then rendered in its place,
   * since that code may change them.
   */
  nodes: VNode | undefined = undefined;

  constructor(
    readonly jsx: CompiledJsx,
    readonly values: readonly unknown[],
  ) {}
}

const MARKUP = Symbol("precompiled markup");

const nodesOf = (markup: PrecompiledMarkup): VNode => (markup.nodes ??= markup.jsx.build(markup.values));

const asOrdinaryNode: ProxyHandler<PrecompiledMarkup> = {
  get: (markup, name) => (name === MARKUP ? markup : Reflect.get(nodesOf(markup), name)),
  set: (markup, name, value) => Reflect.set(nodesOf(markup), name, value),
  has: (markup, name) => Reflect.has(nodesOf(markup), name),
  ownKeys: (markup) => Reflect.ownKeys(nodesOf(markup)),
  getOwnPropertyDescriptor: (markup, name) => Reflect.getOwnPropertyDescriptor(nodesOf(markup), name),
  defineProperty: (markup, name, descriptor) => Reflect.defineProperty(nodesOf(markup), name, descriptor),
  deleteProperty: (markup, name) => Reflect.deleteProperty(nodesOf(markup), name),
  getPrototypeOf: () => Object.prototype,
};

/**
 * A node that the framework renders as precompiled HTML. For other code that reads it, such as `cloneElement`
 * or another renderer, it builds the ordinary node on demand.
 */
export function lazyNode(markup: PrecompiledMarkup): VNode {
  // The cast is safe: the proxy forwards every property to a real node.
  return new Proxy<object>(markup, asOrdinaryNode) as VNode;
}

/** The markup behind a {@link lazyNode}. Undefined for any other object. */
export function markupOf(node: object): PrecompiledMarkup | undefined {
  return (node as { [MARKUP]?: PrecompiledMarkup })[MARKUP];
}
