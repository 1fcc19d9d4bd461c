import type { Table } from "../../database/schema/schema.ts";
import { noTableToScaffold, tableExists, tableNeedsKey } from "../errors.ts";
import { tableOfModel, tableWith } from "./columns.ts";
import { type Field, fieldsOf } from "./fields.ts";
import { keysOf } from "./links.ts";
import { columnsOfNewTable, createTableMigration, notesOnNewTable } from "./migration.ts";
import { type ModelNames, modelNames } from "./names.ts";
import type { Files } from "./templates.ts";
import type { Workspace } from "./workspace.ts";

/** The command-line arguments that describe a model. */
export interface ModelRequest {
  readonly name: string;
  readonly columns: readonly string[];
  /** An existing table, if it is not named after the model. */
  readonly table?: string | undefined;
}

/** A model and its table, which may be new or existing. */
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

/** A resource whose table a new migration will create. */
export async function newResource(workspace: Workspace, request: ModelRequest): Promise<Resource> {
  const names = modelNames(request.name, workspace.models);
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
    fields: fieldsOf({ name: names.name, isReplaced: true }, table, tables, workspace),
    migration: createTableMigration(workspace, tableName, columns),
    notes: notesOnNewTable(workspace, tableName, columns),
  };
}

/** A resource whose table exists, or will once the pending migrations have run. */
export async function existingResource(
  workspace: Workspace,
  request: ModelRequest,
  { keepsModel = false } = {},
): Promise<Resource> {
  const names = modelNames(request.name, workspace.models);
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
    fields: fieldsOf({ name: names.name, isReplaced: !keepsModel }, table, tables, workspace),
    migration: undefined,
    notes: [],
  };
}

/** The table named by `--table`, or else the one that the model finds by convention. */
export async function findExisting(workspace: Workspace, request: ModelRequest): Promise<Table | undefined> {
  if (request.table !== undefined)
    return (await workspace.tables()).find(({ name }) => name === request.table);
  const names = modelNames(request.name, workspace.models);
  return tableOfModel(names, workspace.findTable);
}
