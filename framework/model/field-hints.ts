import { nearestName } from "../support/text/nearest-name.ts";
import type { Model } from "./model.ts";
import { storedValue } from "./record/state.ts";
import { definitionFor } from "./scope.ts";
import { automaticallyRequired } from "./validation/validate.ts";
import { isEmpty } from "./values/compare.ts";

/** Whether an automatically required column is already blank in the database. Validation then lets it stay blank. */
export function mayStayBlank(record: Model, property: string): boolean {
  const definition = definitionFor(record);
  const name = definition.spell(property);
  const stored = storedValue(record, name);
  return (
    stored !== undefined &&
    isEmpty(stored) &&
    automaticallyRequired(definition).some((each) => each.name === name)
  );
}

/** The property that a misspelt name probably means. Undefined if the model knows the name. */
export function intendedProperty(record: Model, property: string): string | undefined {
  const definition = definitionFor(record);
  const { accessible = [], hidden, properties, rules, protected: denied } = definition.declarations;
  const known = [...hidden, ...denied, ...properties.keys(), ...rules.map((rule) => rule.property)];
  if (definition.find(property) || property in record || known.includes(property)) return undefined;
  return nearestName(property, [...definition.columns.map(({ name }) => name), ...accessible]);
}
