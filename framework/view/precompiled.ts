import type { VNode } from "preact";
import { jsxTemplate } from "preact/jsx-runtime";
import { onlyChild, plainAttribute, templateChild } from "./plain-html.ts";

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
  const writers = slots.map(writerFor);
  return (...values) => {
    for (let index = 0; index < values.length; index++) values[index] = writers[index]?.(values[index]);
    return htmlNode(html, ...values);
  };
}

function writerFor(slot: Slot): Writer | undefined {
  if (slot === null) return templateChild;
  if (slot === "children") return onlyChild;
  const write = plainAttribute(slot);
  // What is left is `key`, which shows nothing.
  if (write === null) return undefined;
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
