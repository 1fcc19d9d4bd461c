import { ScopeSlot } from "../../support/scope.ts";
import type { Builder, Corrections, SchemaClient } from "./knex-internals.ts";

/** Called when a Knex builder has run, with its connection. Whoever awaits the builder waits for this too. */
export const afterKnexQuery = new ScopeSlot<(connection: object) => Promise<void>>();

const definesTable = ({ _sequence: calls }: Builder): boolean =>
  calls?.some(({ method }) => /^(?:createTable|alterTable|table)/.test(method)) === true;

/** Most servers never make or alter a table, so this code is loaded when one does. */
const loadCorrections = async (dialect: string) =>
  (await import("./knex-corrections.ts")).correctionsFor(dialect);

/** A Knex client whose schema builder works through its dialect's editor, and which calls {@link afterKnexQuery}. */
export function withSchemaEditor<Class>(Client: Class, dialect: string): Class {
  // One class, seen through two partial descriptions of Knex's client.
  const Base = Client as new () => SchemaClient;
  // Set only while a builder is compiled to be run. An editor has no SQL to show, so `toSQL()` gives Knex's own.
  let active: Corrections | undefined;

  function compiling<Result>(corrections: Corrections | undefined, work: () => Result): Result {
    active = corrections;
    try {
      return work();
    } finally {
      active = undefined;
    }
  }

  class EditingClient extends Base {
    override tableCompiler(...parts: unknown[]) {
      const compiler = super.tableCompiler(...parts);
      return active?.table(compiler, this) ?? compiler;
    }

    override columnCompiler(...parts: unknown[]) {
      const compiler = super.columnCompiler(...parts);
      return active?.column(compiler) ?? compiler;
    }

    override runner(builder: Builder) {
      const runner = super.runner(builder);
      const after = afterKnexQuery.get();
      const isCorrected = definesTable(builder);
      if (after === undefined && !isCorrected) return runner;
      const ensureConnection = runner.ensureConnection.bind(runner);
      runner.ensureConnection = (work, options) =>
        ensureConnection(async () => {
          const corrections = isCorrected ? await loadCorrections(dialect) : undefined;
          // Knex compiles the builder before `work` first waits.
          const result = await compiling(corrections, () => work(runner, options));
          await after?.(runner.connection);
          return result;
        }, options);
      return runner;
    }
  }
  return EditingClient as Class;
}
