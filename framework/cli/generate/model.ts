import type { Table } from "../../database/schema.ts";
import { upperFirst } from "../../support/names.ts";
import { noTableToScaffold, tableExists, tableNeedsKey } from "../errors.ts";
import { tableWith } from "./columns.ts";
import { columnsOfNewTable, createTableMigration, notesOnNewTable } from "./migration.ts";
import { type ModelNames, modelNames } from "./names.ts";
import { type Field, fieldsOf, isFoundByName, isSecret, keysOf } from "./resource.ts";
import { type Files, quote, render } from "./templates.ts";
import type { Workspace } from "./workspace.ts";
import type { Plan } from "./write.ts";

/** What the command line says of a model. */
export interface ModelRequest {
  readonly name: string;
  readonly columns: readonly string[];
  /** An existing table, if it is not named after the model. */
  readonly table?: string | undefined;
}

/** A model over its table, be that new or old. */
export interface Resource {
  readonly names: ModelNames;
  readonly table: Table;
  /** The tables that foreign keys may lead to. */
  readonly tables: readonly Table[];
  readonly fields: readonly Field[];
  /** Undefined for a table that exists. */
  readonly migration: Files | undefined;
  readonly notes: readonly string[];
}

/** A model's class, and a migration unless it is for a table that exists. */
export async function planModel(workspace: Workspace, request: ModelRequest): Promise<Plan> {
  const isNew = request.columns.length > 0 || !(request.table || (await findExisting(workspace, request)));
  const resource = await (isNew ? newResource(workspace, request) : existingResource(workspace, request));
  return { files: { ...resource.migration, ...modelFile(resource, workspace) }, notes: resource.notes };
}

export async function newResource(workspace: Workspace, request: ModelRequest): Promise<Resource> {
  const names = modelNames(request.name);
  const tableName = request.table ?? names.table;
  const columns = await columnsOfNewTable(workspace, tableName, request.columns);
  if (!workspace.existingMigration(`create_${tableName}`) && (await workspace.findTable(tableName))) {
    throw tableExists(
      tableName,
      "To use it as it is, leave out the columns. To change it, generate a migration.",
    );
  }
  const table = tableWith(workspace.prefixed(tableName), columns);
  const tables = [table, ...(await workspace.tables())];
  return {
    names,
    table,
    tables,
    fields: fieldsOf(table, tables, workspace),
    migration: createTableMigration(workspace, tableName, columns),
    notes: notesOnNewTable(workspace, tableName, columns),
  };
}

export async function existingResource(workspace: Workspace, request: ModelRequest): Promise<Resource> {
  const names = modelNames(request.name);
  const tables = await workspace.tables();
  const table = await findExisting(workspace, request);
  if (table === undefined) {
    const others = tables.map(({ name }) => name).filter((name) => !name.startsWith("wheels_"));
    throw noTableToScaffold(request.table ?? names.table, others);
  }
  if (keysOf(table).length === 0) throw tableNeedsKey(table.name);
  return {
    names,
    table,
    tables,
    fields: fieldsOf(table, tables, workspace),
    migration: undefined,
    notes: [],
  };
}

async function findExisting(workspace: Workspace, request: ModelRequest): Promise<Table | undefined> {
  if (request.table !== undefined)
    return (await workspace.tables()).find(({ name }) => name === request.table);
  const names = modelNames(request.name);
  return (await workspace.findTable(names.table)) ?? workspace.findTable(names.name);
}

export function modelFile({ names, table, fields }: Resource, workspace: Workspace): Files {
  const isConventional = isFoundByName(names, table.name, workspace);
  const propertiesOf = (chosen: readonly Field[]): string =>
    chosen.map(({ property }) => quote(property)).join(", ");
  const accessible = propertiesOf(
    fields.filter((field) => field.isEntered && !field.isKey && !isSecret(field)),
  );
  const hidden = propertiesOf(fields.filter(isSecret));
  const declarations = [
    ...fields.flatMap(belongsTo),
    ...(accessible ? [`accessibleProperties(${accessible})`] : []),
    ...(hidden ? [`hiddenProperties(${hidden})`] : []),
  ];
  const data = { ...names, declarations, tableName: isConventional ? undefined : table.name };
  return { [`app/models/${names.Model}.ts`]: render("model.ts", data) };
}

function belongsTo({ parent, property, column }: Field): string[] {
  if (parent === undefined) return [];
  const { association, names, key } = parent;
  const options = [
    ...(association === names.name ? [] : [`modelName: ${quote(names.name)}`]),
    ...(property === names.name + upperFirst(key) ? [] : [`foreignKey: ${quote(property)}`]),
    ...(column.nullable ? ['joinType: "outer"'] : []),
  ];
  return [`belongsTo(${quote(association)}${options.length > 0 ? `, { ${options.join(", ")} }` : ""})`];
}
