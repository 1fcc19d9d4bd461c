import { isValidElement, type VNode } from "preact";
import { jsxTemplate } from "preact/jsx-runtime";
import { escapeText, onlyChild, plainAttribute, templateChild } from "./plain-html.ts";

/** The name of the prop that a value was written for, or null for one child among several. */
export type Slot = string | null;

/** Turns a value into what `jsxTemplate` takes: a node, a list of nodes, or anything that reads as HTML. */
type Writer = (value: unknown) => unknown;

// Preact declares fewer kinds of value than its renderer accepts.
export const htmlNode = jsxTemplate as (html: readonly string[], ...values: unknown[]) => VNode;

/** Called by compiled TSX: makes the function that puts values between pieces of ready-made HTML. */
export function precompiled(
  html: readonly string[],
  slots: readonly Slot[],
): (...values: unknown[]) => VNode {
  const attributes = slots.map(attributeWriterFor);
  return (...values) => {
    // As long as every value comes out as HTML, so does the whole.
    let whole: string | undefined = html[0];
    for (let index = 0; index < values.length; index++) {
      const given = values[index];
      const write = attributes[index];
      const value = (values[index] = (write ? write(given) : childOf(given, slots[index])) ?? "");
      const isHtml = typeof value === "string" || typeof value === "number";
      whole = whole !== undefined && isHtml ? whole + value + html[index + 1] : undefined;
    }
    return whole === undefined ? htmlNode(html, ...values) : htmlNode([flattened(whole)]);
  };
}

/** A helper's HTML in place of its node, if it has a shortcut to it. */
function shortened(child: unknown): unknown {
  if (!isValidElement(child) || typeof child.type !== "function") return child;
  const { shortcut } = child.type as { shortcut?: (props: object) => string | undefined };
  try {
    return shortcut?.(child.props) ?? child;
  } catch {
    // It fails again when its turn comes, unless the page never shows it.
    return child;
  }
}

function childOf(value: unknown, slot: Slot | undefined): unknown {
  if (typeof value === "string") return escapeText(value);
  return shortened(slot === null ? templateChild(value) : onlyChild(value));
}

/** None for a slot that holds children. */
function attributeWriterFor(slot: Slot): Writer | undefined {
  if (slot === null || slot === "children") return undefined;
  const write = plainAttribute(slot);
  // What is left is `key`, which shows nothing.
  if (write === null) return () => "";
  return (value) =>
    typeof value === "object" && value !== null ? new LateAttribute(slot, value) : write(value);
}

/** An object can change until the page is rendered, so it is read then. */
class LateAttribute {
  constructor(
    readonly name: string,
    readonly value: object,
  ) {}

  toString(): string {
    return plainAttribute(this.name)?.(this.value) ?? "";
  }
}

/** Reading a text makes V8 join its pieces, so that a long list keeps one object alive for each row, and not dozens. */
function flattened(html: string): string {
  html.charCodeAt(0);
  return html;
}
