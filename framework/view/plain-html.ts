import { renderToString } from "preact-render-to-string";
import { jsx, jsxEscape } from "preact/jsx-runtime";
import { memoize } from "../support/utilities/memoize.ts";
import { markupOf } from "./precompiled-markup.ts";

/** A tag that Preact's renderer writes alike wherever it stands, so that it can be written ahead of it. */
export interface PlainTag {
  readonly isVoid: boolean;
  /** What goes before the attributes, after them, and after the children. */
  readonly start: string;
  readonly middle: string;
  readonly end: string;
}

/** Gives an attribute with its leading space, or nothing, as Preact's renderer would. */
export type AttributeWriter = (value: unknown) => string;

/** The renderer treats these four, or what is inside them, in a way of their own. */
const PLAIN_TAG = /^(?!(?:svg|select|option|textarea)$)[a-z][a-z\d-]*$/;
/** How a name with capitals is written depends on whether an `<svg>` is around it. */
const PLAIN_ATTRIBUTE = /^(?!on|(?:key|ref|children|panose1)$)[a-z][a-z\d:-]*$/;

/** Escapes as the renderer does. Most text has nothing to escape, and a loop finds that out soonest. */
export function escapeText(text: string): string {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 34 || code === 38 || code === 60) return jsxEscape(text) as string;
  }
  return text;
}

/** Null for a tag that only the renderer can write. */
export const plainTag = memoize((name): PlainTag | null => {
  if (!PLAIN_TAG.test(name)) return null;
  const isVoid = renderToString(jsx(name, {})).endsWith("/>");
  return { isVoid, start: `<${name}`, middle: isVoid ? "/>" : ">", end: isVoid ? "" : `</${name}>` };
});

/** Null for an attribute that only the renderer can write. Preact's own `jsxAttr` follows other rules. */
export const plainAttribute = memoize((name): AttributeWriter | null => {
  if (!PLAIN_ATTRIBUTE.test(name)) return null;
  const render = (value: unknown) => renderToString(jsx("i", { [name]: value })).slice(2, -"></i>".length);
  const [whenTrue, whenFalse, whenEmpty] = [render(true), render(false), render("")];
  const start = ` ${name}="`;
  return (value) => {
    if (typeof value === "string") return value === "" ? whenEmpty : `${start}${escapeText(value)}"`;
    if (typeof value === "number") return `${start}${value}"`;
    if (typeof value === "boolean") return value ? whenTrue : whenFalse;
    return value == null ? "" : render(value);
  };
});

/** An element's only child may be a signal, which stands for its value. */
export function withoutSignal(value: unknown): unknown {
  return isSignal(value) ? value.value : value;
}

function isSignal(value: unknown): value is { value: unknown } {
  if (typeof value !== "object" || value === null || markupOf(value)) return false;
  return "peek" in value && typeof value.peek === "function" && "value" in value;
}
