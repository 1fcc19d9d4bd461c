import { type ComponentChildren, isValidElement, type VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { jsx, jsxEscape, jsxTemplate } from "preact/jsx-runtime";

/** The name of the prop that a value was written for, or null for one child among several. */
export type Slot = string | null;

/** Turns a value into what `jsxTemplate` takes: a node, a list of nodes, or anything that reads as HTML. */
type Writer = (value: unknown) => unknown;

// Preact declares fewer kinds of value than its renderer accepts.
const templateNode = jsxTemplate as (html: readonly string[], ...values: unknown[]) => VNode;
const escapeText = jsxEscape as (text: string) => string;

/** Called by compiled TSX: makes the function that puts values between pieces of ready-made HTML. */
export function precompiled(
  html: readonly string[],
  slots: readonly Slot[],
): (...values: unknown[]) => VNode {
  const writers = slots.map(writerFor);
  return (...values) => {
    for (let index = 0; index < values.length; index++) values[index] = writers[index]?.(values[index]);
    return templateNode(html, ...values);
  };
}

/** An attribute as Preact's renderer writes it, with its leading space. Preact's `jsxAttr` has other rules. */
export function attributeHtml(name: string, value: unknown): string {
  return renderToString(jsx("i", { [name]: value })).slice("<i".length, -"></i>".length);
}

function writerFor(slot: Slot): Writer {
  if (slot === null) return child;
  if (slot === "children") return (value) => child(isSignal(value) ? value.value : value);
  return slot === "key" ? () => null : attributeWriter(slot);
}

function child(value: unknown): ComponentChildren {
  if (typeof value === "string") return escapeText(value);
  if (typeof value === "object") return isValidElement(value) || Array.isArray(value) ? value : null;
  return typeof value === "boolean" || typeof value === "function" ? null : (value as ComponentChildren);
}

function attributeWriter(name: string): Writer {
  const [whenTrue, whenFalse, whenEmpty] = [true, false, ""].map((value) => attributeHtml(name, value));
  const start = ` ${name}="`;
  return (value) => {
    if (typeof value === "string") return value === "" ? whenEmpty : `${start}${escapeText(value)}"`;
    if (typeof value === "number") return `${start}${value}"`;
    if (typeof value === "boolean") return value ? whenTrue : whenFalse;
    return value == null ? null : new LateAttribute(name, value);
  };
}

/** An object can change until the page is rendered, so it is read then. */
class LateAttribute {
  constructor(
    readonly name: string,
    readonly value: unknown,
  ) {}

  toString(): string {
    return attributeHtml(this.name, this.value);
  }
}

function isSignal(value: unknown): value is { value: unknown } {
  if (typeof value !== "object" || value === null) return false;
  return "peek" in value && typeof value.peek === "function" && "value" in value;
}
