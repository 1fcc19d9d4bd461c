import type { VNode } from "preact";
import { element } from "../../helper/attributes.ts";

/**
 * A hidden field that tells the params what a control cannot. `checkbox` is the value for when it sends nothing,
 * with `""` for an empty list. `members` gives a list its types and order. `unshown` makes a blank count as not sent.
 */
export function companion(
  { name, form, disabled }: Record<string, unknown>,
  value: string,
  role: "checkbox" | "members" | "unshown" = "checkbox",
): VNode {
  return element("input", { type: "hidden", name: `${String(name)}($${role})`, value, form, disabled });
}
