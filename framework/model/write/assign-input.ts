import type { ColumnType } from "../../database/schema/schema.ts";
import { isRequestData } from "../../support/request-data.ts";
import type { Definition } from "../definition/definition.ts";
import { type Refusal, stateIfAny, stateOf, storedValue, type Values } from "../record/state.ts";
import { noteBadInput } from "../validation/bad-input.ts";
import { thousandsProblem, yearProblem } from "../values/ambiguous-input.ts";
import { storableValue } from "../values/limits.ts";
import { badFormat, Problem } from "../values/problem.ts";
import { readArray } from "../values/read-array.ts";

const NOT_SINGLE = badFormat("it must be a single value");

/** Converts a request value to its type, or returns the {@link Problem}. Stricter than for values from code. */
function readInput(
  definition: Definition,
  record: Values,
  name: string,
  type: ColumnType,
  value: unknown,
): unknown {
  const { timeZone } = definition.context.settings;
  if (type.array !== undefined) return readArray(value, type.array, timeZone);
  const ambiguity = typeof value === "string" ? thousandsProblem(value, type) : undefined;
  // From a form, `25:00:00` or the year 20255 is a typo, even if the column could hold it.
  const ordinary = type.special === undefined ? type : { ...type, special: undefined };
  const read = ambiguity ?? storableValue(value, ordinary, timeZone);
  if (read instanceof Problem || (type.kind !== "date" && type.kind !== "datetime")) return read;
  const known = storedValue(record, name) ?? definition.declarations.properties.get(name)?.defaultValue;
  return yearProblem(read, known, type, timeZone) ?? read;
}

const isUpload = (value: object): boolean => !isRequestData(value) && "read" in value;

/** Sets a typed property from a request. An invalid value blocks the save. */
export function assignInput(
  definition: Definition,
  record: Values,
  name: string,
  type: ColumnType,
  value: unknown,
): void {
  const read = readInput(definition, record, name, type, value);
  const isObject = typeof value === "object" && value !== null;
  if (!(read instanceof Problem) || (isObject && type.kind === "binary" && isUpload(value))) {
    record[name] = read instanceof Problem ? value : read;
    stateIfAny(record)?.refusals?.delete(name);
    return;
  }

  noteBadInput(record, name);
  const refusals = (stateOf(record).refusals ??= new Map<string, Refusal>());
  // A form cannot show a list or a file again, and callbacks do not expect one, so the property does not keep it.
  record[name] = isObject ? (record[name] ?? (type.kind === "text" ? "" : null)) : value;
  const found = isObject ? undefined : problemInValidation(definition, name, type, value);
  // If validation would report the same problem, leave it to validation, where the model's own rules run first.
  if (found?.message === read.message) return void refusals.delete(name);
  const { message, source, details } = Array.isArray(value) && type.kind !== "other" ? NOT_SINGLE : read;
  // If validation would miss the problem, the refusal is final, so that a callback's change cannot hide it.
  refusals.set(name, { message, source, details, value: record[name], isFinal: found === undefined });
}

/** What validation would find wrong with this value, had code assigned it. */
function problemInValidation(
  definition: Definition,
  name: string,
  type: ColumnType,
  value: unknown,
): Problem | undefined {
  if (definition.findColumn(name) === undefined) return undefined;
  const read = storableValue(value, type, definition.context.settings.timeZone);
  return read instanceof Problem ? read : undefined;
}
