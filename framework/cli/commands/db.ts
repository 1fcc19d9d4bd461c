import type { Command } from "commander";
import type { Codebase } from "../../application/codebase.ts";
import type { Databases } from "../../database/databases.ts";
import { migrate, rollback, status } from "../../database/migrator.ts";
import { currentCodebase, withDatabases, withModels } from "../current-project.ts";

type Work = (codebase: Codebase, databases: Databases) => Promise<void>;

export function addDbCommands(wheels: Command): void {
  const db = wheels.command("db").description("change or inspect the database");
  const add = (name: string, description: string, work: Work): Command =>
    db
      .command(name)
      .description(description)
      .action(async () => {
        const codebase = await currentCodebase();
        await withDatabases(codebase, (databases) => work(codebase, databases));
      });

  add("migrate", "run the migrations that have not run yet", async (codebase, databases) => {
    report(
      "Migrated",
      await migrate(databases.default, codebase.migrations()),
      "The database is up to date.",
    );
    await refreshTypes(codebase, databases);
  });
  add("rollback", "undo the latest migration", async (codebase, databases) => {
    report(
      "Rolled back",
      await rollback(databases.default, codebase.migrations()),
      "There is nothing to roll back.",
    );
    await refreshTypes(codebase, databases);
  });
  add("status", "list the migrations, and whether each has run", async (codebase, databases) => {
    const migrations = await status(databases.default, codebase.migrations());
    console.log(
      migrations.map(({ name, state }) => `${state}  ${name}`).join("\n") || "There are no migrations.",
    );
  });
}

function report(verb: string, names: readonly string[], otherwise: string): void {
  console.log(names.map((name) => `${verb} ${name}`).join("\n") || otherwise);
}

async function refreshTypes(codebase: Codebase, databases: Databases): Promise<void> {
  if (codebase.program.isBuilt) return;
  const { writeAppTypes, writeSchemaTypes } = await import("../../application/write-types.ts");
  writeAppTypes(codebase);
  await withModels(codebase, databases, (models) => writeSchemaTypes(codebase, models));
}
