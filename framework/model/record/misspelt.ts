import { type Definition, perDefinition } from "../definition/definition.ts";
import { misspeltProperty } from "../errors.ts";
import { isSameValue } from "../values/compare.ts";
import { storedValue, type Values } from "./state.ts";

/** The names that a model has given a meaning of their own: its associations and its class's fields. */
const declaredNames = perDefinition(
  ({ declarations, Class }) => new Set([...declarations.associations.keys(), ...Object.keys(new Class())]),
);

/** Throws if a value was assigned as `regionId` where the property is `regionid`, since a save would skip it. */
export function checkSpelling(definition: Definition, record: Values): void {
  for (const given of Object.keys(record)) {
    const column = definition.findColumn(given);
    if (column === undefined || column.name === given || record[given] === undefined) continue;
    // `_name` is the usual way to keep a private value beside `name`.
    if (given.startsWith("_") || declaredNames(definition).has(given)) continue;
    const { name, type } = column;
    const isCopyOf = (value: unknown): boolean =>
      value !== undefined && isSameValue(record[given], value, type, definition.context.settings.timeZone);
    if (!isCopyOf(record[name]) && !isCopyOf(storedValue(record, name)))
      throw misspeltProperty(definition.name, given, name, column.column.name);
  }
}
