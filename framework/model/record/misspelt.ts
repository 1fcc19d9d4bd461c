import { type Definition, perDefinition } from "../definition/definition.ts";
import { objectionHooks } from "../definition/objection-hooks.ts";
import { misspeltProperty } from "../errors.ts";
import { isSameValue } from "../values/compare.ts";
import { storedValue, type Values } from "./state.ts";

/** The names that a model declares besides its properties: associations, relations and class fields. */
const declaredNames = perDefinition(({ declarations, Class }) => {
  const { relationMappings } = Class;
  const relations = typeof relationMappings === "function" ? relationMappings.call(Class) : relationMappings;
  return new Set([
    ...declarations.associations.keys(),
    ...Object.keys({ ...relations }),
    ...Object.keys(new Class()),
  ]);
});

const acceptedNames = new WeakMap<Values, readonly string[]>();

/**
 * Exempts the record's current names from the spelling check. Call it after the callbacks that follow a find or
 * save: what they add, such as a formatted `created_at` beside `createdAt`, is not meant to be stored. `source` is
 * the record that the callbacks ran on, if it is a different one.
 */
export function acceptAddedNames(record: Values, source = record): void {
  const names = Object.keys(source);
  const earlier = acceptedNames.get(record);
  acceptedNames.set(record, earlier ? [...new Set([...earlier, ...names])] : names);
}

function isSeparateValue(definition: Definition, record: Values, name: string): boolean {
  const { onFind, parses } = objectionHooks(definition);
  return (
    // `_name` is the usual way to keep a private value beside `name`.
    name.startsWith("_") ||
    // Objection runs these hooks itself, so what they add cannot be told from a mistake.
    onFind ||
    parses ||
    declaredNames(definition).has(name) ||
    acceptedNames.get(record)?.includes(name) === true
  );
}

/** Throws if a value was assigned as `regionId` where the property is `regionid`, since a save would skip it. */
export function checkSpelling(definition: Definition, record: Values): void {
  for (const given of Object.keys(record)) {
    const column = definition.findColumn(given);
    if (column === undefined || column.name === given || record[given] === undefined) continue;
    if (isSeparateValue(definition, record, given)) continue;
    const { name, type } = column;
    const isCopyOf = (value: unknown): boolean =>
      value !== undefined && isSameValue(record[given], value, type, definition.context.settings.timeZone);
    if (!isCopyOf(record[name]) && !isCopyOf(storedValue(record, name)))
      throw misspeltProperty(definition.name, given, name, column.column.name);
  }
}
