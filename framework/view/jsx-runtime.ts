import { type ComponentChildren, type ComponentType, Fragment, type VNode } from "preact";
import { jsx as preactJsx } from "preact/jsx-runtime";
import type { Traced } from "./helper/origins.ts";

export { Fragment, type JSX } from "preact/jsx-runtime";
export { precompiled } from "./precompiled.ts";

type Props = Record<string, unknown>;

// Preact declares one overload for tags and one for components; one function serves both.
const createNode = preactJsx as (type: string | ComponentType<Props>, props: Props, key: unknown) => VNode;

/** Called by compiled TSX. Unlike Preact's, it lets a component see its `key`, as `<LinkTo key={user}>` needs. */
export function jsx(type: string | (ComponentType<Props> & Traced), props: Props, key?: unknown): VNode {
  if (typeof type !== "function") return createNode(type, props, key);
  if (key !== undefined && type !== Fragment) props.key = key;
  const node = createNode(type, props, key);
  type.noteOrigin?.(node.props);
  return node;
}

export { jsx as jsxs, jsx as jsxDEV };

/** Called by compiled TSX where `key` follows a spread. Not for use by hand. */
export function createElement(
  type: string | ComponentType<Props>,
  props: Props | null,
  ...children: ComponentChildren[]
): VNode {
  const { key, ...rest } = props ?? {};
  if (children.length > 0) rest.children = children.length === 1 ? children[0] : children;
  return jsx(type, rest, key);
}
