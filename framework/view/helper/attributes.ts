import { type ComponentChildren, type DOMAttributes, type HTMLAttributes, type VNode } from "preact";
import { jsx } from "../jsx-runtime.ts";

type NotForServers = keyof DOMAttributes<HTMLElement> | "ref" | "key" | "jsx" | "className" | "property";

/**
 * Preact's attributes for an element, without event handlers, signals and those that the helper sets itself.
 */
export type AttributesOf<Declared, Owned = never> = {
  readonly [Name in keyof Declared as Exclude<Name, NotForServers | Owned>]: Exclude<
    Declared[Name],
    { peek: unknown }
  >;
} & DataAttributes;

interface DataAttributes {
  readonly [name: `data-${string}`]: string | number | boolean | undefined;
}

/** The attributes that any element takes. */
export interface GlobalAttributes extends AttributesOf<HTMLAttributes<HTMLElement>> {}

type Common = "class" | "id" | "style" | "title" | "lang" | "dir" | "hidden";

/** Options such as `labelClass`, which set attributes on a helper's secondary element, such as its label. */
export type PrefixedAttributes<Prefix extends string> = {
  readonly [Name in Common as `${Prefix}${Capitalize<Name>}`]?: GlobalAttributes[Name];
};

/** The name of an element that a helper can wrap around its output. */
export type ElementName = keyof HTMLElementTagNameMap;

/** Makes an element from attributes that were checked as a helper's options. */
export function element(name: string, attributes: object, children?: ComponentChildren): VNode {
  // Several times faster than `{ ...attributes, children }`.
  const props: { children?: ComponentChildren } = Object.assign({}, attributes);
  props.children = children;
  return jsx(name, props);
}

/** Splits options in two: those that start with `prefix`, which is stripped, and the rest. */
export function splitPrefixed(prefix: string, options: object): [prefixed: object, rest: object] {
  const prefixed: Record<string, unknown> = {};
  const rest: Record<string, unknown> = {};
  for (const name in options) {
    const value: unknown = options[name as keyof object];
    const attribute = withoutPrefix(prefix, name);
    (attribute ? prefixed : rest)[attribute ?? name] = value;
  }
  return [prefixed, rest];
}

/** The attribute that an option stands for, if it has this prefix: `labelClass` gives `class`. */
export function withoutPrefix(prefix: string, option: string): string | undefined {
  const name = option.startsWith(prefix) ? option.slice(prefix.length) : "";
  return name && /^(?:[A-Z]|-.)/.test(name) ? name.replace(/^-/, "").toLowerCase() : undefined;
}

/** Joins values for `class`, `rel` or `aria-describedby`, leaving out the missing ones. */
export function tokens(...values: unknown[]): string | undefined {
  return values.filter((value) => typeof value === "string" && value !== "").join(" ") || undefined;
}
