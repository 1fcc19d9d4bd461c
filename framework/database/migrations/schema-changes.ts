import { type Subscribers, withSubscribers } from "../../support/instrumentation.ts";
import { runInScope } from "../../support/scope.ts";
import type { Database } from "../database.ts";
import { Transaction } from "../transactions/transaction.ts";
import { afterKnexQuery } from "./knex-schema.ts";

/** `select … into` makes a table on PostgreSQL. */
const LEAVES_SCHEMA =
  /^\s*(?:select(?![^;]*\binto\b)|insert|update|delete|with|show|begin|commit|savepoint|release)\b[^;]*;?\s*$/i;

/** Runs `work`, and awaits `onChange` after each Knex call in it that may have changed the schema. */
export async function watchingSchema(
  database: Database,
  onChange: () => Promise<void>,
  work: () => unknown,
): Promise<void> {
  let mayHaveChanged = false;
  const subscribers: Subscribers = {
    query({ dataSource, sql }) {
      mayHaveChanged ||= dataSource === database.source.name && !LEAVES_SCHEMA.test(sql);
    },
  };
  async function afterQuery(connection: object): Promise<void> {
    if (!mayHaveChanged) return;
    // Uses the connection that Knex still holds, since others cannot see an uncommitted change.
    await Transaction.adopting(database, connection, 0).run(onChange);
    mayHaveChanged = false;
  }
  await runInScope([afterKnexQuery.with(afterQuery)], () => withSubscribers(subscribers, work));
}
