import type { Knex } from "knex";
import type { RunSql } from "./adapter.ts";
import type { Database } from "./database.ts";
import { invalidMigration, migrationFailed, migrationNotFound, orphanedRows } from "./errors.ts";
import { lastingStatements } from "./lasting-statements.ts";
import { Transaction } from "./transaction.ts";

/** A file in app/db/migrations. */
export interface MigrationFile {
  /** The file's name without its extension, which is how the database remembers it. */
  readonly name: string;
  /** Gives the file's exports: `up`, `down`, and perhaps `config = { transaction: false }`. */
  load(): object | Promise<object>;
}

export interface MigrationStatus {
  readonly name: string;
  /** `missing` is a migration that was applied and whose file is gone. */
  readonly state: "applied" | "pending" | "missing";
}

/** Told of each migration as it begins. */
type OnStep = (name: string) => void;

type Direction = "up" | "down";

interface Step {
  readonly name: string;
  readonly allowsTransaction: boolean;
  run(db: Knex): unknown;
}

/** Knex keeps its lock in a second table, named after this one. */
export const MIGRATIONS_TABLE = "wheels_migrations";

/** Applies the pending migrations in order of name, and gives their names. */
export async function migrate(
  database: Database,
  files: readonly MigrationFile[],
  onStep?: OnStep,
): Promise<string[]> {
  const pending = async () => {
    const applied = await appliedNames(database);
    return sorted(files).filter((file) => !applied.includes(file.name));
  };
  return (await pending()).length === 0 ? [] : runExclusively(database, "up", pending, onStep);
}

/** Undoes the most recently applied migrations, and gives their names. */
export function rollback(
  database: Database,
  files: readonly MigrationFile[],
  steps = 1,
  onStep?: OnStep,
): Promise<string[]> {
  const latest = async () =>
    (await appliedNames(database))
      .toReversed()
      .slice(0, steps)
      .map((name) => {
        const file = files.find((candidate) => candidate.name === name);
        if (file === undefined) throw migrationNotFound(name);
        return file;
      });
  return runExclusively(database, "down", latest, onStep);
}

/** Every migration that has a file or was applied, in order of name. It changes nothing. */
export async function status(
  database: Database,
  files: readonly MigrationFile[],
): Promise<MigrationStatus[]> {
  const applied = new Set(await appliedNames(database));
  const present = new Set(files.map((file) => file.name));
  return [...new Set([...present, ...applied])].sort().map((name) => {
    if (!applied.has(name)) return { name, state: "pending" };
    return { name, state: present.has(name) ? "applied" : "missing" };
  });
}

function sorted(files: readonly MigrationFile[]): MigrationFile[] {
  return files.toSorted((first, second) => (first.name < second.name ? -1 : 1));
}

async function appliedNames({ knex }: Database): Promise<string[]> {
  if (!(await knex.schema.hasTable(MIGRATIONS_TABLE))) return [];
  return knex(MIGRATIONS_TABLE).orderBy("id").pluck("name");
}

async function loadStep(file: MigrationFile, direction: Direction, onStep?: OnStep): Promise<Step> {
  const exports: Partial<Record<Direction, unknown>> & { config?: { transaction?: boolean } } =
    await file.load();
  const run = exports[direction];
  if (typeof run !== "function") throw invalidMigration(file.name, direction);
  return {
    name: file.name,
    allowsTransaction: exports.config?.transaction !== false,
    run(db) {
      onStep?.(file.name);
      return run(db);
    },
  };
}

/** Holds one connection, and the database's migration lock, while the chosen files run. */
async function runExclusively(
  database: Database,
  direction: Direction,
  choose: () => Promise<MigrationFile[]>,
  onStep: OnStep | undefined,
): Promise<string[]> {
  const support = database.adapter.migrations;
  const run: RunSql = async (sql) => (await database.write(database.statement(sql, false))).rows;
  const loan = await database.borrow(true);
  try {
    return await Transaction.adopting(database, loan.connection, loan.depth).run(async () => {
      await support.enter(run);
      try {
        const steps = await Promise.all((await choose()).map((file) => loadStep(file, direction, onStep)));
        const isOneTransaction = support.isTransactional && steps.every((step) => step.allowsTransaction);
        const work = () => runSteps(database, direction, steps, run, isOneTransaction);
        return await (isOneTransaction ? new Transaction().run(work) : work());
      } finally {
        await support.leave(run);
      }
    });
  } finally {
    loan.release();
  }
}

async function runSteps(
  database: Database,
  direction: Direction,
  steps: readonly Step[],
  run: RunSql,
  isOneTransaction: boolean,
): Promise<string[]> {
  const { migrate: migrator } = database.knex;
  const support = database.adapter.migrations;
  const kept: string[] = [];
  let current = "";

  async function runChecked(step: Step): Promise<void> {
    const before = (await support.orphans?.(run)) ?? [];
    await step.run(database.knex);
    const after = (await support.orphans?.(run)) ?? [];
    if (after.length > before.length) throw orphanedRows([...new Set(after)]);
  }

  async function runStep(step: Step): Promise<void> {
    current = step.name;
    const statements: string[] = [];
    const stopListening = database.onQuery(({ sql, failed }) => {
      if (!failed) statements.push(sql);
    });
    try {
      const hasOwnTransaction = !isOneTransaction && support.isTransactional && step.allowsTransaction;
      await (hasOwnTransaction ? new Transaction().run(() => runChecked(step)) : runChecked(step));
      kept.push(`${step.name}: all of it`);
    } catch (error) {
      kept.push(
        ...lastingStatements(statements, support.isTransactional).map((sql) => `${step.name}: ${sql}`),
      );
      throw error;
    } finally {
      stopListening();
    }
  }

  const config: Knex.MigratorConfig = {
    tableName: MIGRATIONS_TABLE,
    disableTransactions: true,
    disableMigrationsListValidation: true,
    migrationSource: {
      getMigrations: async () => [...steps],
      getMigrationName: (step: Step) => step.name,
      getMigration: async (step: Step) => ({ up: () => runStep(step), down: () => runStep(step) }),
    },
  };
  // Knex's own lock outlives a process that was killed. The database's, which is held here, does not.
  await migrator.forceFreeMigrationsLock(config);
  try {
    if (direction === "up") await migrator.latest(config);
    else for (const { name } of steps) await migrator.down({ ...config, name });
  } catch (error) {
    throw current === "" ? error : migrationFailed(current, error, isOneTransaction ? [] : kept);
  }
  return steps.map((step) => step.name);
}
