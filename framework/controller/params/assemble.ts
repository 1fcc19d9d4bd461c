import { type DateParts, joinDateParts } from "./date-parts.ts";

/** A form control's name and value, as the browser sent them. */
export type Field = readonly [name: string, value: unknown];

const COMPANION = /^(.+)\(\$(kept-)?(checkbox|year|month|day|hour|minute|second|ampm)\)$/s;

/** Replaces the extra fields that checkboxes and date selects send with the one value they stand for. */
export function assembleFields(fields: readonly Field[]): readonly Field[] {
  if (!fields.some(([name]) => name.endsWith(")"))) return fields;

  const assembled: Field[] = [];
  const unchecked = new Map<string, string>();
  const dates = new Map<string, DateParts>();
  const kept = new Map<string, DateParts>();
  for (const [fieldName, value] of fields) {
    const [, name, isKept, part] = COMPANION.exec(fieldName) ?? [];
    if (name === undefined || part === undefined || typeof value !== "string")
      assembled.push([fieldName, value]);
    else if (part === "checkbox") unchecked.set(name, value);
    else if (isKept) kept.set(name, { ...kept.get(name), [part]: value });
    else dates.set(name, { ...dates.get(name), [part]: value });
  }

  const sent = new Set(assembled.map(([name]) => name));
  for (const [name, value] of unchecked) {
    if (!sent.has(name)) assembled.push([name, name.endsWith("[]") && value === "" ? [] : value]);
  }
  const withoutDates = assembled.filter(([name]) => !dates.has(name));
  return [
    ...withoutDates,
    ...[...dates].map(([name, parts]): Field => [name, joinDateParts(parts, kept.get(name))]),
  ];
}
