import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type LoadedCode, isModelClass } from "../../application/loading/loaded-code.ts";
import { Databases } from "../../database/databases.ts";
import { migrate, status } from "../../database/migrations/migrator.ts";
import { readSchema } from "../../database/schema/schema-reader.ts";
import type { Column, Table } from "../../database/schema/schema.ts";
import {
  type InsertTrigger,
  readInsertTriggers,
  triggerFill,
  type TriggerFill,
} from "../../database/schema/trigger-columns.ts";
import { Declarations } from "../../model/definition/declarations.ts";
import { Model } from "../../model/model.ts";
import { foldName, lowerFirst, upperFirst } from "../../support/text/names.ts";
import { findFile } from "../../support/code/compiled-code.ts";
import { runInScope } from "../../support/scope.ts";
import { withDatabases } from "../current-project.ts";

/** A generator's read-only view of the application: its files, models, tables and migrations. */
export class Workspace {
  readonly settings;
  #tables: Promise<readonly Table[]> | undefined;
  #triggers: readonly InsertTrigger[] = [];

  constructor(private readonly loadedCode: LoadedCode) {
    this.settings = loadedCode.configuration.settings;
  }

  /** The text of a file, by its path from the project's root. */
  read(path: string): string | undefined {
    const file = join(this.loadedCode.project.root, path);
    return existsSync(file) ? readFileSync(file, "utf8") : undefined;
  }

  /** The names of the models that have a file, such as `priceBand`. */
  get models(): string[] {
    return this.loadedCode.modelNames().map(lowerFirst);
  }

  /** What the `init` of a model's file declares, if the model has a file. */
  writtenModel(name: string): Declarations | undefined {
    const file = findFile(this.loadedCode.compiledCode.files, `models/${upperFirst(name)}`);
    const Class = file && this.loadedCode.load(file)[upperFirst(name)];
    return isModelClass(Class) ? this.declarationsOf(Class) : undefined;
  }

  /** Runs a model's `init`, which needs no table. */
  declarationsOf(Class: typeof Model): Declarations {
    const { bindings, configuration } = this.loadedCode;
    return runInScope(bindings, () => {
      // An `init` may call what a plugin adds.
      if (Class !== Model) this.loadedCode.modelMixin()(Class);
      return Declarations.collect(Class, configuration.argumentDefaults);
    });
  }

  /** The tables as they will be once the pending migrations have run. */
  tables(): Promise<readonly Table[]> {
    return (this.#tables ??= withDatabases(this.loadedCode, async ({ default: database }) => {
      const { tables } = await readSchema(database, []);
      this.#triggers = await readInsertTriggers(database);
      const migrations = await status(database, this.loadedCode.migrations());
      const previewed = migrations.some(({ state }) => state === "pending")
        ? await this.#previewTables()
        : [];
      return [...previewed, ...tables.filter(({ name }) => !previewed.some((table) => table.name === name))];
    }));
  }

  /** Whether the database has this table, with rows in it. */
  hasRows(table: string): Promise<boolean> {
    return withDatabases(
      this.loadedCode,
      async ({ default: { knex } }) =>
        (await knex.schema.hasTable(table)) && (await knex(table).first()) !== undefined,
    );
  }

  /**
   * How an insert trigger fills a NOT NULL column that has no default. `table` must come from {@link tables}.
   */
  triggerFill(table: Table, { name, nullable, hasDefault }: Column): TriggerFill | undefined {
    if (nullable || hasDefault) return undefined;
    const triggers = this.#triggers.filter((trigger) => trigger.table === table.name);
    return triggerFill(triggers.map(({ code }) => code).join("\n;"), name);
  }

  /** A table's name with the application's prefix. */
  prefixed(table: string): string {
    const { tableNamePrefix } = this.settings;
    return tableNamePrefix ? `${tableNamePrefix}_${table}` : table;
  }

  /** The table that a model with this conventional table name would use. */
  readonly findTable = async (name: string): Promise<Table | undefined> =>
    (await this.tables()).find((table) => foldName(table.name) === foldName(this.prefixed(name)));

  /** The file of the migration with this name, such as `create_posts`, if there is one. */
  existingMigration(name: string): string | undefined {
    const found = this.loadedCode.migrations().find((file) => file.name.replace(/^\d+_/, "") === name);
    return found && `app/db/migrations/${found.name}.ts`;
  }

  /**
   * The path of the migration with this name. A new one sorts after all others,
   * even those from the same second.
   */
  migrationPath(name: string): string {
    const now = BigInt(new Date().toISOString().replace(/\D/g, "").slice(0, 14));
    const stamps = this.loadedCode.migrations().map((file) => BigInt(/^\d*/.exec(file.name)?.[0] ?? ""));
    const stamp = stamps.reduce((latest, other) => (other >= latest ? other + 1n : latest), now);
    return this.existingMigration(name) ?? `app/db/migrations/${stamp}_${name}.ts`;
  }

  /** Previews the schema by running the migrations on in-memory SQLite. Stops at the first that fails there. */
  async #previewTables(): Promise<readonly Table[]> {
    const settings = { ...this.settings, databaseUrl: "sqlite::memory:", dataSources: {} };
    const scratch = await Databases.open({ root: this.loadedCode.project.root, settings });
    try {
      for (const migration of this.loadedCode.migrations()) {
        if (!(await migrate(scratch.default, [migration]).catch(() => false))) break;
      }
      return (await readSchema(scratch.default, [])).tables;
    } finally {
      await scratch.close();
    }
  }
}
