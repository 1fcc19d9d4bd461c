import type { VNode } from "preact";
import { element } from "../../helper/attributes.ts";

/**
 * A hidden field that goes with a control, and tells `assembleFields` how to read it. Its `role` is one of:
 * - `checkbox`: the value to use if the control sends nothing, with `""` for an empty list.
 * - `members`: the types and order of a list's values.
 * - `unshown`: a blank value counts as not sent.
 */
export function companion(
  { name, form, disabled }: Record<string, unknown>,
  value: string,
  role: "checkbox" | "members" | "unshown" = "checkbox",
): VNode {
  return element("input", { type: "hidden", name: `${String(name)}($${role})`, value, form, disabled });
}
