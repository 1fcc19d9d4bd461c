import type { ColumnKind } from "../../database/schema/schema.ts";
import { memoize } from "../../support/utilities/memoize.ts";
import type { Page } from "../page.ts";

/** A value that a control can show, or be compared with. */
export type Scalar = string | number | bigint | boolean;

/** What a control shows and sends. It comes from a model's property, or from a `…Tag` helper's options. */
export interface Field {
  readonly name: string;
  readonly id: string;
  /** The value as form text, or after a failed save what was typed. */
  readonly text: string;
  /** The same for a control that holds several values. */
  readonly texts: readonly string[];
  /** The label to use when none is given. */
  readonly label?: string | undefined;
  readonly errors: readonly string[];
  /** The id of the element that shows the first error. */
  readonly messageId: string;
  /** True for a saved record, which a form that is submitted untouched must not change. */
  readonly isStored: boolean;
  readonly limits: Limits;
  /** The members of an enum column. */
  readonly values?: readonly string[] | undefined;
  /** The kind of the column behind it, if there is one. */
  readonly kind?: ColumnKind | undefined;
  /** The property's value as the record holds it. */
  readonly held?: unknown;
  /** Whether the model takes a blank to mean that the value stays. */
  readonly ignoresBlank?: boolean | undefined;
}

/** What the model asks of a value, as the attributes that let a browser ask the same. */
export interface Limits {
  readonly required?: boolean | undefined;
  readonly maxlength?: number | undefined;
  readonly step?: number | string | undefined;
}

/** `boat[hull]` → `boat-hull` */
export const idOf = memoize((name) =>
  name
    .replaceAll("]", "")
    .replace(/[[,\s]/g, "-")
    .replace(/-$/, ""),
);

/** The id of the element that holds a field's message. One hyphen would clash with a choice named `error`. */
export function messageIdOf(fieldId: string): string {
  return `${fieldId}--error`;
}

/** The id of one radio button or checkbox among several with one name. */
export function choiceId({ id }: Field, value: Scalar, page: Page): string {
  const slug = String(value)
    .toLowerCase()
    .replaceAll(" ", "-")
    .replace(/[^\p{L}\p{N}-]/gu, "");
  const wanted = slug === "" ? id : `${id}-${slug}`;
  // `C++` and `C#` have one slug, and a label must not lead to the other's button.
  let unique = wanted;
  for (let count = 2; !page.claimId(unique); count++) unique = `${wanted}-${count}`;
  return unique;
}

/** Whether a choice that only loosely equals the stored value would change it, as `small` would `Small`. */
export function keepsSpelling({ isStored, kind }: Field): boolean {
  return isStored && (kind === "text" || kind === "json");
}

/** Compares as a form must: 3 equals "3" and "3.0", true equals 1, and case is ignored. */
export function isSameValue(one: Scalar, other: Scalar): boolean {
  return looseForm(one) === looseForm(other);
}

export function looseForm(value: Scalar): string {
  const text = String(value).toLowerCase();
  if (text === "true" || text === "false") return text === "true" ? "1" : "0";
  return /^-?\d{1,99}\.\d{1,99}$/.test(text) ? text.replace(/\.?0+$/, "") : text;
}
