import { groupBy } from "../../support/utilities/lists.ts";
import { type DateParts, joinDateParts } from "./date-parts.ts";
import { asMembers } from "./list-members.ts";

/** A form control's name and value. An undefined value sets nothing, but still creates its parent objects. */
export type Field = readonly [name: string, value: unknown];

const COMPANION = /^(.+)\(\$(kept-)?(checkbox|members|unshown|year|month|day|hour|minute|second|ampm)\)$/s;

/**
 * Checkboxes, lists, passwords and date selects send extra fields, such as `user[admin]($checkbox)`. This
 * turns those into plain fields, with the value that the control means.
 */
export function assembleFields(fields: readonly Field[]): readonly Field[] {
  if (!fields.some(([name]) => name.endsWith(")"))) return fields;

  const assembled: Field[] = [];
  const unchecked = new Map<string, string>();
  const members = new Map<string, string>();
  const unshown = new Set<string>();
  const dates = new Map<string, DateParts>();
  const kept = new Map<string, DateParts>();
  for (const [fieldName, value] of fields) {
    const [, name, isKept, part] = COMPANION.exec(fieldName) ?? [];
    if (name === undefined || part === undefined || typeof value !== "string")
      assembled.push([fieldName, value]);
    else if (part === "checkbox") unchecked.set(name, value);
    else if (part === "members") members.set(name, value);
    else if (part === "unshown") unshown.add(name);
    else if (isKept) kept.set(name, { ...kept.get(name), [part]: value });
    else dates.set(name, { ...dates.get(name), [part]: value });
  }

  const sent = new Set(assembled.map(([name]) => name));
  for (const [name, value] of unchecked) {
    if (!sent.has(name)) assembled.push([name, name.endsWith("[]") && value === "" ? [] : value]);
  }
  const lists = groupBy(assembled, ([name]) => (sent.has(name) && members.has(name) ? name : undefined));
  const isReplaced = (name: string): boolean => dates.has(name) || lists.has(name);
  return [
    ...assembled
      .filter(([name]) => !isReplaced(name))
      .map(([name, value]): Field => [name, value === "" && unshown.has(name) ? undefined : value]),
    ...[...lists].flatMap(([name, list]) =>
      asMembers(
        name,
        list.map(([, value]) => value),
        members.get(name) ?? "",
      ),
    ),
    ...[...dates].map(([name, parts]): Field => [name, joinDateParts(parts, kept.get(name))]),
  ];
}
