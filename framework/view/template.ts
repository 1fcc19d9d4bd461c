import type { ComponentChildren, VNode } from "preact";
import { jsx } from "preact/jsx-runtime";
import type { Page } from "./page.ts";

export type Props = Readonly<Record<string, unknown>>;

/** A template's markup function, with its prop and helper types erased. */
export type Render = (props: never, helpers: never) => ComponentChildren;

/** Any component that a file in app/views exports. Preact passes the page as the second argument. */
export interface AnyTemplate {
  (props: Props, context?: { readonly page?: Page }): ComponentChildren;
  /** Unset on a plain function component. */
  readonly kind?: "view" | "layout" | "partial";
  /** The view path or controller name passed to `view`, `layout` or `partial`. */
  readonly owner?: string | undefined;
  /** The source code of its markup function. */
  readonly source?: string;
}

export function isTemplate(value: unknown): value is AnyTemplate {
  return typeof value === "function";
}

export function defineTemplate(
  kind: NonNullable<AnyTemplate["kind"]>,
  owner: string | undefined,
  render: Render,
): AnyTemplate {
  // The cast is safe: the props and helpers were type-checked where the template was defined.
  const markup = render as (props: Props, helpers: object | undefined) => ComponentChildren;
  const template: AnyTemplate = (props, context) => markup(props, context?.page?.helpersFor(props, owner));
  const source = { get: () => markup.toString() };
  return Object.defineProperty(Object.assign(template, { kind, owner }), "source", source);
}

/** A template with its props. Unlike `h`, this lets variables be named `key` or `ref`. */
export function templateNode(template: AnyTemplate, props: Props): VNode {
  return jsx(template, props);
}
