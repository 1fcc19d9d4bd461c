import { correctColumn } from "./knex-columns.ts";
import type { Corrections } from "./knex-internals.ts";
import { correctTable } from "./knex-tables.ts";
import { mysqlEditor } from "./mysql-editor.ts";
import { postgresEditor } from "./postgres-editor.ts";
import type { SchemaEditor } from "./schema-editor.ts";
import { sqliteEditor } from "./sqlite-editor.ts";

const EDITORS: Readonly<Record<string, SchemaEditor>> = {
  "better-sqlite3": sqliteEditor,
  mysql2: mysqlEditor,
  pg: postgresEditor,
};

/** `dialect` is Knex's name for it. A dialect without a schema editor uses Knex's own schema builder. */
export function correctionsFor(dialect: string): Corrections | undefined {
  const editor = EDITORS[dialect];
  if (editor === undefined) return undefined;
  return {
    table: (compiler, client) => correctTable(compiler, client, editor),
    column: (compiler) => correctColumn(compiler, editor),
  };
}
