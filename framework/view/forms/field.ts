import type { ColumnKind } from "../../database/schema/schema.ts";
import { memoize } from "../../support/utilities/memoize.ts";
import type { Page } from "../page.ts";

/** A value that a control can show, or be compared with. */
export type Scalar = string | number | bigint | boolean;

/** What a control shows and sends. It comes from a model's property, or from a `…Tag` helper's options. */
export interface Field {
  readonly name: string;
  readonly id: string;
  /** The value as a string. After a failed save, it is what the user typed. */
  readonly text: string;
  /** The values as strings, for a control that holds several. */
  readonly texts: readonly string[];
  /** The label to use when none is given. */
  readonly label?: string | undefined;
  readonly errors: readonly string[];
  /** The id of the element that shows the first error. */
  readonly messageId: string;
  /** True for a saved record. Submitting its form without edits must not change the value. */
  readonly isStored: boolean;
  readonly limits: Limits;
  /** The allowed values of an enum column. */
  readonly values?: readonly string[] | undefined;
  /** The kind of the property's column, if it has one. */
  readonly kind?: ColumnKind | undefined;
  /** The property's value, before conversion to a string. */
  readonly held?: unknown;
  /** Whether the model keeps the current value when a blank is submitted, as for a hidden property. */
  readonly ignoresBlank?: boolean | undefined;
}

/** The model's constraints on a value, as HTML validation attributes. */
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

/** The id of a field's error message. With one hyphen, it would clash with a choice whose value is `error`. */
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
  // Values such as `C++` and `C#` have the same slug, but each label needs a unique id to point at.
  let unique = wanted;
  for (let count = 2; !page.claimId(unique); count++) unique = `${wanted}-${count}`;
  return unique;
}

/**
 * Whether a loosely matching choice must submit the stored text, so that the choice `small` does not
 * overwrite a stored `Small`.
 */
export function keepsSpelling({ isStored, kind }: Field): boolean {
  return isStored && (kind === "text" || kind === "json");
}

/** Loose equality for form values: 3 equals "3" and "3.0", true equals 1, and case is ignored. */
export function isSameValue(one: Scalar, other: Scalar): boolean {
  return looseForm(one) === looseForm(other);
}

export function looseForm(value: Scalar): string {
  const text = String(value).toLowerCase();
  if (text === "true" || text === "false") return text === "true" ? "1" : "0";
  return /^-?\d{1,99}\.\d{1,99}$/.test(text) ? text.replace(/\.?0+$/, "") : text;
}
