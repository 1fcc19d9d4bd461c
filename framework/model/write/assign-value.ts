import { isRequestData } from "../../support/request-data.ts";
import type { Definition } from "../definition/definition.ts";
import type { ColumnProperty } from "../definition/properties.ts";
import { invalidValue } from "../errors.ts";
import { isNew, stateIfAny, stateOf, type Values } from "../record/state.ts";
import { isValidatedAutomatically } from "../validation/automatic.ts";
import { noteBadInput } from "../validation/bad-input.ts";
import { isMandatory } from "../validation/columns.ts";
import { formText } from "../values/form-text.ts";
import { storableValue } from "../values/limits.ts";
import { Problem } from "../values/problem.ts";
import { assignInput } from "./assign-input.ts";

/** Keeps a record from being saved for as long as the property has its present value. */
export function refuse(record: Values, name: string, message: string): void {
  (stateOf(record).refusals ??= new Map()).set(name, { value: record[name], message });
}

/** Sets a column from code. What cannot be stored stays as it was given, for validation to report. */
export function assignColumn(
  definition: Definition,
  record: Values,
  { name, type }: ColumnProperty,
  value: unknown,
): void {
  const read = storableValue(value, type, definition.context.settings.timeZone);
  record[name] = read instanceof Problem ? value : read;
  stateIfAny(record)?.refusals?.delete(name);
}

const withOneLineEnd = (text: string): string => text.replace(/\r\n?/g, "\n");

/** A browser sends a date-time without its last zeros. In an hour that clocks repeat, it must still be known again. */
const withoutLastZeros = (text: string): string =>
  text.replace(/(?<=\.\d\d?)0{1,2}$|(?<=T\d\d:\d\d):00$/, "");

/** Whether a form has only sent back what it was given, which may be less exact than the value, or nothing. */
function isUntouched(
  definition: Definition,
  record: Values,
  { name, type }: ColumnProperty,
  text: string,
): boolean {
  const current = record[name];
  if (isNew(record) || current === undefined || stateIfAny(record)?.refusals?.has(name)) return false;
  if (text === "" && (type.kind === "binary" || definition.hidden.has(name))) return true;
  const plain = type.kind === "datetime" ? withoutLastZeros : withOneLineEnd;
  return plain(text) === plain(formText(current, type.kind, definition.context.settings.timeZone));
}

/** Sets a column from a request. */
export function assignSentColumn(
  definition: Definition,
  record: Values,
  property: ColumnProperty,
  value: unknown,
): void {
  const { name, type, column } = property;
  if (typeof value === "string" && isUntouched(definition, record, property, value)) return;
  if (value === "" || value === undefined) {
    const blank = value === "" && type.kind === "text" && !column.nullable ? "" : null;
    if (blank === null && isMandatory(definition, property) && isValidatedAutomatically(definition, name))
      noteBadInput(record, name);
    return assignColumn(definition, record, property, blank);
  }
  if (type.kind !== "json") return assignInput(definition, record, name, type, value);
  try {
    // The copy is made of plain objects, like one that is read from the database.
    const text =
      typeof value === "string"
        ? value.trim() || "null"
        : JSON.stringify(value, (_name, member: unknown) => member ?? null);
    assignColumn(definition, record, property, JSON.parse(text));
  } catch {
    record[name] = value;
    noteBadInput(record, name);
    refuse(record, name, "[property] is invalid: it must be JSON");
  }
}

/** Sets a property that is no column from a request. A number arrives as text, as it would from a form. */
export function assignSentValue(record: Values, name: string, value: unknown): void {
  if (isRequestData(value)) {
    throw invalidValue(`\`${name}\` was sent with nested values.`, "Send one value, or a list of them.");
  }
  record[name] = typeof value === "number" ? String(value) : (value ?? null);
}
