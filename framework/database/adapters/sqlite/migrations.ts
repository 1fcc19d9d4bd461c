import { setTimeout as sleep } from "node:timers/promises";
import type Sqlite from "better-sqlite3";
import type { MigrationSupport } from "../../adapter.ts";

/** Migration support for a SQLite connection. */
export function sqliteMigrations(connection: Sqlite.Database): MigrationSupport {
  let lock: Sqlite.Database | undefined;
  return {
    isTransactional: true,
    async enter(run) {
      if (!connection.memory) lock = await lockBeside(connection);
      // A table is changed by copying and dropping it, which would cascade if foreign keys were enforced.
      await run("pragma foreign_keys = off");
    },
    async leave(run) {
      lock?.close();
      await run("pragma foreign_keys = on");
    },
    orphans: async (run) => (await run("pragma foreign_key_check")).map(([table]) => String(table)),
  };
}

/** SQLite has no named locks, so this locks an empty database file. The OS frees it if the process dies. */
async function lockBeside(connection: Sqlite.Database): Promise<Sqlite.Database> {
  const lock: Sqlite.Database = Reflect.construct(connection.constructor, [
    `${connection.name}-lock`,
    { timeout: 0 },
  ]);
  for (;;) {
    try {
      return lock.exec("begin immediate");
    } catch (error) {
      if (error instanceof Error && "code" in error && error.code === "SQLITE_BUSY") {
        await sleep(50);
        continue;
      }
      lock.close();
      throw error;
    }
  }
}
