import { renderToString } from "preact-render-to-string";
import { jsx, jsxEscape } from "preact/jsx-runtime";
import { memoize } from "../support/utilities/memoize.ts";
import { markupOf } from "./precompiled-markup.ts";

/** A tag that Preact renders the same way in any position, so the framework can write it without Preact. */
export interface PlainTag {
  readonly isVoid: boolean;
  /** What goes before the attributes, after them, and after the children. */
  readonly start: string;
  readonly middle: string;
  readonly end: string;
}

/** Returns an attribute with its leading space, or `""`, exactly as Preact would render it. */
export type AttributeWriter = (value: unknown) => string;

/** Excludes four tags that Preact treats specially, or whose content it does. */
const PLAIN_TAG = /^(?!(?:svg|select|option|textarea)$)[a-z][a-z\d-]*$/;
/**
 * Excludes names that Preact treats specially, and those with capitals,
 * which it writes differently inside `<svg>`.
 */
const PLAIN_ATTRIBUTE = /^(?!on|(?:key|ref|children|panose1)$)[a-z][a-z\d:-]*$/;

/** Escapes as Preact does. Most text needs no escaping, and a loop is the fastest way to check. */
export function escapeText(text: string): string {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 34 || code === 38 || code === 60) return jsxEscape(text) as string;
  }
  return text;
}

/** Null for a tag that must be left to Preact. */
export const plainTag = memoize((name): PlainTag | null => {
  if (!PLAIN_TAG.test(name)) return null;
  const isVoid = renderToString(jsx(name, {})).endsWith("/>");
  return { isVoid, start: `<${name}`, middle: isVoid ? "/>" : ">", end: isVoid ? "" : `</${name}>` };
});

/**
 * Null for an attribute that must be left to Preact. Avoids `jsxAttr`,
 * whose rules differ from the renderer's.
 */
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

/** Unwraps a Preact signal, which may be an element's only child. */
export function withoutSignal(value: unknown): unknown {
  return isSignal(value) ? value.value : value;
}

function isSignal(value: unknown): value is { value: unknown } {
  if (typeof value !== "object" || value === null || markupOf(value)) return false;
  return "peek" in value && typeof value.peek === "function" && "value" in value;
}
