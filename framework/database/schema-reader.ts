import { isDeepStrictEqual } from "node:util";
import { tablesFrom } from "./catalog.ts";
import type { Database } from "./database.ts";
import type { Table } from "./schema.ts";
import { marker } from "./statement.ts";

/** A database's tables as they were at one moment. */
export interface SchemaSnapshot {
  readonly tables: readonly Table[];
  /** Whether the database has had other tables, columns or constraints since. */
  hasChanged(): Promise<boolean>;
}

async function readTables(database: Database, schema: string | undefined): Promise<Table[]> {
  const { catalog } = database.adapter;
  const read = (sql: string) => database.read(database.statement(sql, false), [schema ?? null]);
  const columns = await read(catalog.columnsSql(marker(0)));
  return tablesFrom(catalog, schema, columns, await read(catalog.constraintsSql(marker(0))));
}

/** Reads the connection's own schema, and the others that are named. */
export async function readSchema(
  database: Database,
  otherSchemas: readonly string[],
): Promise<SchemaSnapshot> {
  const { versionSql } = database.adapter.catalog;
  const readVersion = async () =>
    versionSql === undefined ? undefined : database.read(database.statement(versionSql));
  async function readAll(): Promise<Table[]> {
    const tables: Table[] = [];
    for (const schema of [undefined, ...otherSchemas]) tables.push(...(await readTables(database, schema)));
    return tables;
  }

  database.adapter.forgetStatements?.();
  const version = await readVersion();
  const tables = await readAll();
  return {
    tables,
    hasChanged: async () =>
      version === undefined
        ? !isDeepStrictEqual(await readAll(), tables)
        : !isDeepStrictEqual(await readVersion(), version),
  };
}
