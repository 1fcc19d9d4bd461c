import { migrate } from "../../framework/database/migrations/migrator.ts";
import { createDatabase, openDatabases } from "../support/databases.ts";
import { resetSql } from "./alteration-fixtures.ts";
import { factsOf } from "./catalog-facts.ts";

/** These do not depend on `items`, so they are only made anew after a test has changed them. */
const SIDE_TABLES = ["owners", "tags", "logs"];

async function openCopy(kind) {
  const scratch = await createDatabase(kind);
  const databases = await openDatabases(scratch.url);
  return {
    database: databases.default,
    isFresh: false,
    kept: [] as string[],
    drop: () => databases.close().then(scratch.drop),
  };
}

/** Databases that hold the fixture, one for each test that is running. A server mostly waits for its disk. */
export function fixtureCopies(kind) {
  const idle: Awaited<ReturnType<typeof openCopy>>[] = [];
  let original: Record<string, string> | undefined;
  let count = 0;

  async function reset({ database, kept }) {
    const statements = resetSql(kind, kept);
    // PostgreSQL takes them all at once, and commits once.
    if (kind === "PostgreSQL") await database.knex.raw(statements.join(";").replaceAll("?", "\\?"));
    else for (const sql of statements) await database.write(database.statement(sql));
  }

  return {
    /** Runs one migration on the fixture. `items` is what the main table is called afterwards. */
    async migrate(up, items = "items") {
      const copy = idle.pop() ?? (await openCopy(kind));
      const { database } = copy;
      try {
        if (!copy.isFresh) await reset(copy);
        Object.assign(copy, { isFresh: false, kept: [] });
        const before = (original ??= await factsOf(kind, database));
        const error = await migrate(database, [{ name: `${++count}_change`, load: () => ({ up }) }]).then(
          () => undefined,
          (thrown: Error) => thrown,
        );
        const after = await factsOf(kind, database, items);
        const changed = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
        copy.isFresh = error !== undefined && changed.length === 0;
        copy.kept = SIDE_TABLES.filter((table) => !changed.some((name) => name.includes(table)));
        return { before, after, changed, error };
      } finally {
        idle.push(copy);
      }
    },
    drop: () => Promise.all(idle.map((copy) => copy.drop())),
  };
}
