import type { VNode } from "preact";
import { jsxTemplate } from "preact/jsx-runtime";

/** Puts trusted HTML in a page without escaping it. Never pass it text that a visitor wrote. */
export function raw(html: string): VNode {
  return jsxTemplate([html]);
}
