import { isDeepStrictEqual } from "node:util";
import { migrate } from "../../framework/database/migrator.ts";
import { createDatabase, openDatabases } from "../support/databases.ts";
import { CLEANUPS, FIXTURES } from "./alteration-fixtures.ts";
import { factsOf } from "./catalog-facts.ts";

async function openCopy(kind) {
  const scratch = await createDatabase(kind);
  const databases = await openDatabases(scratch.url);
  return { database: databases.default, isFresh: false, drop: () => databases.close().then(scratch.drop) };
}

/** Databases that hold the fixture, one for each test that is running. A server mostly waits for its disk. */
export function fixtureCopies(kind) {
  const idle: Awaited<ReturnType<typeof openCopy>>[] = [];
  let original: Record<string, string> | undefined;
  let count = 0;

  async function reset(database) {
    const statements = [...CLEANUPS[kind], ...FIXTURES[kind]];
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
        if (!copy.isFresh) await reset(database);
        copy.isFresh = false;
        const before = (original ??= await factsOf(kind, database));
        const error = await migrate(database, [{ name: `${++count}_change`, load: () => ({ up }) }]).then(
          () => undefined,
          (thrown: Error) => thrown,
        );
        const after = await factsOf(kind, database, items);
        copy.isFresh = error !== undefined && isDeepStrictEqual(after, before);
        return { before, after, error };
      } finally {
        idle.push(copy);
      }
    },
    drop: () => Promise.all(idle.map((copy) => copy.drop())),
  };
}
