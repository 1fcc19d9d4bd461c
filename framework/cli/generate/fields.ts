import type { Column, Table } from "../../database/schema.ts";
import { camelCase as propertyOf } from "../../model/definition/properties.ts";
import { singularAmong } from "../../support/inflection.ts";
import { foldName, upperFirst } from "../../support/names.ts";
import { camelCase, inWords, type ModelNames, modelNames, variableFor } from "./names.ts";
import type { Workspace } from "./workspace.ts";

/** A column, as pages and forms use it. */
export interface Field {
  readonly column: Column;
  readonly property: string;
  readonly label: string;
  readonly isKey: boolean;
  /** Whether a row cannot be saved without it. */
  readonly isRequired: boolean;
  /** Whether a form sets it, rather than the database or the framework. */
  readonly isEntered: boolean;
  readonly parent: Parent | undefined;
}

/** The other end of a foreign key. */
export interface Parent {
  readonly table: Table;
  readonly names: ModelNames;
  /** The name for `belongsTo`. */
  readonly association: string;
  /** The variable that holds all the choices. */
  readonly choices: string;
  readonly key: string;
  /** The property that names a row to a reader. */
  readonly caption: string;
}

const SECRET = /password|token|secret/i;

/** Whether pages and JSON must leave a field out. */
export const isSecret = ({ column }: Field): boolean => SECRET.test(column.name) && column.kind === "text";

/** A table's fields. `tables` are those that its foreign keys may lead to. */
export function fieldsOf(table: Table, tables: readonly Table[], workspace: Workspace): Field[] {
  const { timeStampOnCreateProperty, timeStampOnUpdateProperty, softDeleteProperty } = workspace.settings;
  const stamps = [timeStampOnCreateProperty, timeStampOnUpdateProperty, softDeleteProperty].map(foldName);
  const associations = new Set<string>();
  return table.columns.map((column) => {
    const isKey = keysOf(table).includes(column.name);
    const isGenerated =
      column.isAutoIncrement || column.isComputed || (isKey && column.hasDefault && !!column.isUuid);
    const isEntered = !isGenerated && !stamps.includes(foldName(column.name));
    const found = parentOf(column, table, tables, workspace);
    // Two keys to one table may come to the same name, which only the first can have.
    const parent = found && !associations.has(found.association) ? found : undefined;
    if (parent) associations.add(parent.association);
    return {
      column,
      property: propertyOf(column.name),
      label: upperFirst(inWords(parent?.association ?? column.name)),
      isKey,
      isRequired: isEntered && !column.nullable && !column.hasDefault,
      isEntered,
      parent,
    };
  });
}

/** The columns of a table's primary key. */
export function keysOf(table: Table): readonly string[] {
  return table.constraints.find(({ kind }) => kind === "primary")?.columns ?? [];
}

/** Only a key of one column, to a table that a model finds by convention. */
function parentOf(
  column: Column,
  table: Table,
  tables: readonly Table[],
  workspace: Workspace,
): Parent | undefined {
  const { references } =
    table.constraints.find(({ references, columns }) => references && columns.join() === column.name) ?? {};
  const parent = tables.find(({ name }) => name === references?.table);
  const [key, ...otherKeys] = parent ? keysOf(parent) : [];
  if (!parent || key === undefined || otherKeys.length > 0 || (references?.columns[0] ?? key) !== key)
    return undefined;

  const subject = camelCase(column.name.replace(new RegExp(`_?(?:id|${key.replace(/\W/g, "")})$`, "i"), ""));
  const names = conventionalNames(parent, workspace, subject);
  if (names === undefined) return undefined;
  const association = [subject, names.name].find(
    (wanted) => wanted !== "" && !table.columns.some(({ name }) => foldName(name) === foldName(wanted)),
  );
  if (association === undefined) return undefined;

  const texts = parent.columns.filter(
    ({ kind, name, isUuid }) => kind === "text" && !isUuid && !SECRET.test(name),
  );
  const caption = texts.find(({ name }) => /^(?:name|title)$/i.test(name)) ?? texts[0];
  return {
    table: parent,
    names,
    association,
    choices: variableFor(parent === table ? `${names.name}Choices` : names.many),
    key: propertyOf(key),
    caption: propertyOf(caption?.name ?? key),
  };
}

/** The model that finds a table by convention, if one does. `subject` is what a foreign key calls it. */
export function conventionalNames(
  { name }: Table,
  workspace: Workspace,
  subject = "",
): ModelNames | undefined {
  try {
    const plural = name.slice(workspace.prefixed("").length);
    const singular = singularAmong(plural, workspace.models) ?? singularAmong(plural, [subject]);
    const names = modelNames(plural, singular ? [singular] : []);
    return isFoundByName(names, name, workspace) ? names : undefined;
  } catch {
    // No model can have this name, so the key stays a plain field.
    return undefined;
  }
}

/** Whether a model finds this table without naming it: by a plural, or by its singular. */
export function isFoundByName(names: ModelNames, table: string, workspace: Workspace): boolean {
  return names.tables.some((name) => foldName(workspace.prefixed(name)) === foldName(table));
}
