import { ScopeSlot } from "../../support/scope.ts";
import { correctColumn } from "./knex-columns.ts";
import type { SchemaClient } from "./knex-internals.ts";
import { correctTable } from "./knex-tables.ts";
import { mysqlEditor } from "./mysql-editor.ts";
import { postgresEditor } from "./postgres-editor.ts";
import type { SchemaEditor } from "./schema-editor.ts";
import { sqliteEditor } from "./sqlite-editor.ts";

/** By Knex's name for the dialect. The others keep Knex's own schema builder. */
const EDITORS: Readonly<Record<string, SchemaEditor>> = {
  "better-sqlite3": sqliteEditor,
  mysql2: mysqlEditor,
  pg: postgresEditor,
};

/** Called when a Knex builder has run, with its connection. Whoever awaits the builder waits for this too. */
export const afterKnexQuery = new ScopeSlot<(connection: object) => Promise<void>>();

/** A Knex client whose schema builder works through its dialect's editor, and which calls {@link afterKnexQuery}. */
export function withSchemaEditor<Class>(Client: Class, dialect: string): Class {
  const editor = EDITORS[dialect];
  // One class, seen through two partial descriptions of Knex's client.
  const Base = Client as new () => SchemaClient;

  class EditingClient extends Base {
    override tableCompiler(...parts: unknown[]) {
      const compiler = super.tableCompiler(...parts);
      return editor ? correctTable(compiler, this, editor) : compiler;
    }

    override columnCompiler(...parts: unknown[]) {
      const compiler = super.columnCompiler(...parts);
      return editor ? correctColumn(compiler, editor) : compiler;
    }

    override runner(builder: unknown) {
      const runner = super.runner(builder);
      const after = afterKnexQuery.get();
      if (after === undefined) return runner;
      const ensureConnection = runner.ensureConnection.bind(runner);
      runner.ensureConnection = (work, options) =>
        ensureConnection(async () => {
          const result = await work(runner, options);
          await after(runner.connection);
          return result;
        }, options);
      return runner;
    }
  }
  return EditingClient as Class;
}
