import { afterAll, beforeAll } from "vitest";
import { MemoryCacheStore } from "../../framework/cache/memory-store.ts";
import { queryCacheFor } from "../../framework/cache/queries.ts";
import { defaultCacheSettings } from "../../framework/cache/settings.ts";
import { ModelRegistry } from "../../framework/model/registry.ts";
import { defaultModelSettings } from "../../framework/model/settings.ts";
import { createDatabase, databaseKinds, openDatabases } from "../support/databases.ts";

/** The databases under test for which there is plain SQL here. */
export const knownKinds = databaseKinds.filter((kind) => ["SQLite", "PostgreSQL", "MySQL"].includes(kind));

/** A database whose tables the tests make with plain SQL, as another program would have. */
export function existingDatabase(kind) {
  const db: Record<string, any> = { kind }; // oxlint-disable-line typescript/no-explicit-any -- models of a schema that the compiler has not seen

  beforeAll(async () => {
    Object.assign(db, await createDatabase(kind));
    db.databases = await openDatabases(db.url);
    db.knex = db.databases.default.knex;
  });
  afterAll(async () => {
    await db.databases.close();
    await db.drop();
  });

  /** Runs statements, and gives the rows of the last as lists. */
  db.run = async (...statements) => {
    const database = db.databases.default;
    let rows;
    for (const sql of statements) ({ rows } = await database.write(database.statement(sql)));
    return rows;
  };

  /** Reads the schema, and gives the function that finds a model by name. */
  db.load = async (classes = {}, changed = {}) => {
    const settings = { ...defaultModelSettings, ...defaultCacheSettings, ...changed };
    db.registry = await ModelRegistry.load({
      databases: db.databases,
      classes: new Map(Object.entries(classes)),
      settings,
      argumentDefaults: {},
      cache: queryCacheFor(new MemoryCacheStore(settings), settings),
    });
    const { registry } = db;
    return (name) => registry.definition(name).Class;
  };
  return db;
}

export const ids = (records) => records.map(({ id }) => id);
