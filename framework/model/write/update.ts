import { nestedAssociations } from "../definition/association.ts";
import type { Definition } from "../definition/definition.ts";
import { propertyDoesNotExist, propertyIsIncorrectType } from "../errors.ts";
import { callMethod } from "../record/callbacks.ts";
import { restoreOnRollback } from "../record/changes.ts";
import { isNew, type Values } from "../record/state.ts";
import { loadChildrenFor } from "./assign-children.ts";
import { assign, type Assigning, propertiesIn } from "./assign.ts";
import { saveOptions, type Saving } from "./save.ts";

/** What `update` does. */
export function update(
  definition: Definition,
  record: Values,
  data: unknown,
  options: Saving & Assigning,
): Promise<boolean> {
  const assignAndSave = (): Promise<boolean> => {
    restoreOnRollback(record);
    assign(definition, record, data, options);
    return callMethod(record, "save", saveOptions(options));
  };
  if (nestedAssociations(definition).length === 0) return assignAndSave();
  return loadChildrenFor(definition, record, propertiesIn(definition, data)).then(assignAndSave);
}

/** The property that `toggle` sets, and its new value. */
export function toggled(definition: Definition, record: Values, property: string): [string, boolean] {
  const name = definition.spell(property);
  const isBoolean = definition.find(name)?.type.kind === "boolean";
  if (record[name] === undefined && !(isBoolean && isNew(record)))
    throw propertyDoesNotExist(definition.name, name, Object.keys(record));
  if (!isBoolean && typeof record[name] !== "boolean") throw propertyIsIncorrectType(definition.name, name);
  return [name, !record[name]];
}
