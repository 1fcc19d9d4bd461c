import type { Column, Table } from "../../database/schema/schema.ts";
import { FORBIDDEN_NAMES } from "../../controller/params/nest.ts";
import type { Declarations } from "../../model/definition/declarations.ts";
import { camelCase, columnProperties } from "../../model/definition/properties.ts";
import { propertyConflict } from "../../model/errors.ts";
import { Model } from "../../model/model.ts";
import { foldName, upperFirst } from "../../support/text/names.ts";
import { isIdentifier } from "./names.ts";
import type { Workspace } from "./workspace.ts";

/** What code calls a column. */
export interface PropertyName {
  readonly property: string;
  /** Whether a new model must declare that name with `property`. */
  readonly isRenamed: boolean;
}

export type PropertyNames = ReadonlyMap<Column, PropertyName>;

/** Whether records have a member of this name, or requests may not use it. */
export function isReserved(name: string): boolean {
  return name in Model.prototype || FORBIDDEN_NAMES.has(name);
}

/** The names in a new model that belongs to `parents`. A name that code or forms cannot use gets the model's in front. */
export function newPropertyNames(
  model: string,
  table: Table,
  parents: readonly string[],
  workspace: Workspace,
): PropertyNames {
  const natural = columnProperties(
    model,
    table,
    workspace.declarationsOf(Model),
    spellings(parents, workspace),
  );
  const taken = new Set(natural.flatMap(({ name, column }) => [foldName(name), foldName(column.name)]));
  const unusedName = (name: string): string => {
    const stem = model + (upperFirst(camelCase(name).replace(/[^\p{L}\d]/gu, "")) || "Column");
    let wanted = stem;
    for (let number = 2; taken.has(foldName(wanted)) || isReserved(wanted); number++) wanted = stem + number;
    taken.add(foldName(wanted));
    return wanted;
  };
  return new Map(
    natural.map(({ name, column }) => {
      const isRenamed = !isIdentifier(name) || isReserved(name);
      return [column, { property: isRenamed ? unusedName(name) : name, isRenamed }];
    }),
  );
}

/** The names in a model that the developer has written. One that hides a method is refused, as it is when it runs. */
export function writtenPropertyNames(
  model: string,
  table: Table,
  declarations: Declarations,
  workspace: Workspace,
): PropertyNames {
  const parents = [...declarations.associations.values()].map(({ name, modelName }) => modelName ?? name);
  const properties = columnProperties(model, table, declarations, spellings(parents, workspace));
  const conflict = properties.find(({ name }) => name in Model.prototype);
  if (conflict) throw propertyConflict(model, conflict.column.name, conflict.name);
  return new Map(properties.map(({ name, column }) => [column, { property: name, isRenamed: false }]));
}

/** The names by which a model spells columns such as `createdat` and `userid`. */
function spellings(parents: readonly string[], { settings }: Workspace): string[] {
  const stamps = [
    settings.timeStampOnCreateProperty,
    settings.timeStampOnUpdateProperty,
    settings.softDeleteProperty,
  ];
  return [
    ...stamps,
    "createdAt",
    "updatedAt",
    "deletedAt",
    "lockVersion",
    ...parents.map((name) => `${name}Id`),
  ];
}
