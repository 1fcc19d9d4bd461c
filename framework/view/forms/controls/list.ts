import { isDeepStrictEqual } from "node:util";
import type { ComponentChildren } from "preact";
import { isList } from "../../../support/utilities/lists.ts";
import type { Field } from "../field.ts";
import type { Choice } from "./choices.ts";
import { companion } from "./companion.ts";

/**
 * Whether a JSON value is anything but a list of distinct, simple values.
 * Such a value is edited in a textarea.
 */
export function needsTextArea({ kind, held }: Field): boolean {
  if (kind !== "json" || held === null || held === undefined) return false;
  return !isList(held) || !held.every(isChoosable) || new Set(held.map(String)).size < held.length;
}

function isChoosable(member: unknown): boolean {
  return typeof member === "string" ? /^[^\r\n]+$/.test(member) : typeof member !== "object";
}

/** The hidden fields beside a control that sends a list. */
export function listCompanions(
  field: Field,
  choices: readonly Choice[],
  attributes: Record<string, unknown>,
): ComponentChildren {
  const isStoredNull = field.isStored && field.text === "";
  const members = field.kind === "json" ? membersOf(field, choices) : undefined;
  return [
    !isStoredNull && companion(attributes, ""),
    members && companion(attributes, JSON.stringify(members), "members"),
  ];
}

/**
 * The value of the `members` hidden field, which restores a list's types and order. Undefined if not needed:
 * if strings in the order of the choices, as a browser sends them, are already right.
 */
function membersOf({ held }: Field, choices: readonly Choice[]): unknown[] | undefined {
  const present = isList(held) ? held : [];
  const holdsNumbers = present.every((member) => typeof member === "number");
  // A newly chosen value gets the same type as the list's current values.
  const typed = ({ value, given }: Choice): unknown =>
    present.length === 0 ? given : holdsNumbers && String(Number(value)) === value ? Number(value) : value;
  const others = choices
    .filter(({ isChosen }) => !isChosen)
    .map(typed)
    .filter((member) => typeof member === "number" || typeof member === "boolean");

  const sent = choices.filter(({ isChosen }) => isChosen).map(({ value }) => value);
  return others.length === 0 && isDeepStrictEqual(sent, present) ? undefined : [...present, ...others];
}
