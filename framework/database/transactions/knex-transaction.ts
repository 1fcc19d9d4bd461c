import type { Knex } from "knex";
import type { Database } from "../database.ts";
import { transactionAborted } from "../errors.ts";
import type { KnexClient } from "../connections/knex-client.ts";
import { Transaction } from "./transaction.ts";

export type KnexWork = (trx: Knex.Transaction) => unknown;

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && value !== null && "then" in value;
}

/**
 * Closes our transaction when Knex's is committed or rolled back by hand. The callback may keep running after that,
 * when the connection is already in use elsewhere.
 */
function endTogether(trx: Knex.Transaction, transaction: Transaction): void {
  const [commit, rollback] = [trx.commit.bind(trx), trx.rollback.bind(trx)];
  trx.commit = (value) => {
    transaction.close();
    return commit(value);
  };
  trx.rollback = (error) => {
    transaction.close();
    if (!trx.isCompleted()) transaction.undo();
    return rollback(error);
  };
}

/** Makes a Knex transaction the current one, so that models used inside it join it. */
export function sharingTransaction(database: Database, work: KnexWork): KnexWork {
  return (trx) => {
    const run = async (): Promise<void> => {
      const client: KnexClient = trx.client;
      const connection = await client.acquireConnection();
      // Savepoints may share a name: each database takes it to mean the newest.
      const transaction = Transaction.adopting(database, connection, 1);
      endTogether(trx, transaction);
      await transaction.run(async () => {
        const result = work(trx);
        // As in Knex, a callback that returns no promise must commit or roll back itself.
        if (isThenable(result)) {
          const value = await result;
          if (!trx.isCompleted() && database.aborted.has(connection)) throw transactionAborted();
          await trx.commit(value);
        }
        await trx.executionPromise;
      });
    };
    run().catch((error: unknown) => (trx.isCompleted() ? undefined : trx.rollback(error)));
  };
}
