import type { RunSql } from "../adapter.ts";
import type { Database } from "../database.ts";
import { invalidMigration, migrationNotFound } from "../errors.ts";
import { type Direction, MIGRATIONS_TABLE, runSteps, type Step } from "./steps.ts";
import { Transaction } from "../transactions/transaction.ts";

/** A file in app/db/migrations. */
export interface MigrationFile {
  /** The file's name without its extension, which is how the database remembers it. */
  readonly name: string;
  /** Gives the file's exports: `up`, `down`, and perhaps `config = { transaction: false }`. */
  load(): object | Promise<object>;
  /** Wraps the call to `up` or `down`, for example to make the application's models available. */
  around?(database: Database, work: () => unknown): unknown;
}

export interface MigrationStatus {
  readonly name: string;
  /** `missing` is a migration that was applied and whose file is gone. */
  readonly state: "applied" | "pending" | "missing";
}

/** Called as each migration begins. */
type OnStep = (name: string) => void;

export { MIGRATIONS_TABLE };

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
    run(database) {
      onStep?.(file.name);
      const work = (): unknown => run(database.knex);
      return file.around ? file.around(database, work) : work();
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
  const lease = await database.acquire(true);
  try {
    return await Transaction.adopting(database, lease.connection, lease.depth).run(async () => {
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
    lease.release();
  }
}
