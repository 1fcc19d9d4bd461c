import type { Column, Table } from "../../database/schema/schema.ts";
import { FORBIDDEN_NAMES } from "../../controller/params/nest.ts";
import type { Declarations } from "../../model/definition/declarations.ts";
import { camelCase, columnProperties } from "../../model/definition/properties.ts";
import { propertyConflict } from "../../model/errors.ts";
import { Model } from "../../model/model.ts";
import { foldName, upperFirst } from "../../support/text/names.ts";
import { isIdentifier } from "./names.ts";
import type { Workspace } from "./workspace.ts";

/** The property name for a column. */
export interface PropertyName {
  readonly property: string;
  /** Whether a generated model must map this name to its column with `property()`. */
  readonly isRenamed: boolean;
}

export type PropertyNames = ReadonlyMap<Column, PropertyName>;

/** Whether the name is a member of `Model`, or is forbidden in request data. */
export function isReserved(name: string): boolean {
  return name in Model.prototype || FORBIDDEN_NAMES.has(name);
}

/**
 * The property names for a generated model that belongs to `parents`. A reserved or invalid name is prefixed
 * with the model's name.
 */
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

/**
 * The property names of an existing model. Throws if one shadows a `Model` member,
 * as the running model would.
 */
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

/** Known property names, which give columns such as `createdat` and `userid` their camel case. */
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
