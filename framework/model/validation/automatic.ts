import type { Definition } from "../definition/definition.ts";
import type { ColumnProperty } from "../definition/properties.ts";

/** Whether a property gets validations from its column. */
export function isValidatedAutomatically(definition: Definition, name: string): boolean {
  return (
    definition.declarations.properties.get(name)?.automaticValidations ?? definition.hasAutomaticValidations
  );
}

/** Whether a column has `automaticValidations: false`, which means that the database fills it, as with a trigger. */
export function isLeftToDatabase({ declarations }: Definition, { name }: ColumnProperty): boolean {
  return declarations.properties.get(name)?.automaticValidations === false;
}
