import { Fragment, options, type VNode } from "preact";
import { jsx } from "preact/jsx-runtime";
import { prepared } from "./html-writer.ts";
import type { Page } from "./page.ts";
import { plainAttribute } from "./plain-html.ts";
import { type CompiledJsx, lazyNode, PrecompiledMarkup } from "./precompiled-markup.ts";

/** The prop that a value fills, or null for one child among several. */
export type Slot = string | null;

/** Makes the nodes that precompiled markup stands for. `create` takes null as the tag of a fragment. */
export type NodeBuilder = (
  create: (tag: string | null, props: Record<string, unknown>, key?: string) => VNode,
  values: readonly unknown[],
) => VNode;

const create: Parameters<NodeBuilder>[0] = (tag, props, key) =>
  tag === null ? jsx(Fragment, props, key) : jsx(tag, props, key);

/** Returns a function that inserts values between pieces of static HTML. Its nodes cannot be inspected. */
export function precompiled(html: readonly string[], slots: readonly Slot[]): (...values: unknown[]) => VNode;
/** Called by compiled TSX. `build` makes ordinary nodes, for code that inspects them. */
export function precompiled(
  html: readonly string[],
  slots: readonly Slot[],
  build: NodeBuilder,
): (...values: unknown[]) => VNode;
export function precompiled(html: readonly string[], slots: readonly Slot[], build?: NodeBuilder) {
  const compiled: CompiledJsx = {
    html,
    places: slots.map(placeOf),
    build: (values) => (build ? build(create, values) : opaqueNode(compiled, values)),
  };
  // A library that sets `options.vnode`, as preact/compat does, must see every node, so build them all.
  return (...values: unknown[]) =>
    options.vnode ? compiled.build(values) : lazyNode(new PrecompiledMarkup(compiled, values));
}

function placeOf(slot: Slot): CompiledJsx["places"][number] {
  if (slot === null) return "among";
  if (slot === "children") return "only";
  // The only slot without a writer is `key`, which renders nothing.
  return plainAttribute(slot) ?? (() => "");
}

function opaqueNode(compiled: CompiledJsx, values: readonly unknown[]): VNode {
  const Markup = (_: object, { page }: { page?: Page }) =>
    prepared(
      lazyNode(new PrecompiledMarkup(compiled, values)),
      page?.viewEnvironment.settings ?? { environment: "production", timeZone: "UTC" },
    );
  return jsx(Markup, {});
}
