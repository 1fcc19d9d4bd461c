import { ScopeSlot } from "../../support/scope.ts";
import type { Builder, Corrections, SchemaClient } from "./knex-internals.ts";

/** A hook called with the connection after a Knex builder has run. The builder's promise waits for it. */
export const afterKnexQuery = new ScopeSlot<(connection: object) => Promise<void>>();

const definesTable = ({ _sequence: calls }: Builder): boolean =>
  calls?.some(({ method }) => /^(?:createTable|alterTable|table)/.test(method)) === true;

/** Most servers never make or alter a table, so this code is loaded when one does. */
const loadCorrections = async (dialect: string) =>
  (await import("./knex-corrections.ts")).correctionsFor(dialect);

/** A Knex client whose schema builder works through its dialect's editor, and which calls {@link afterKnexQuery}. */
export function withSchemaEditor<Class>(Client: Class, dialect: string): Class {
  // `KnexClient` and `SchemaClient` are both partial types of the same Knex class.
  const Base = Client as new () => SchemaClient;
  // Set only while a builder is compiled for execution. An editor's SQL is not known in advance,
  // so `toSQL()` shows Knex's own.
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
          // Knex compiles the builder synchronously, before the first `await` in `work`.
          const result = await compiling(corrections, () => work(runner, options));
          await after?.(runner.connection);
          return result;
        }, options);
      return runner;
    }
  }
  return EditingClient as Class;
}
