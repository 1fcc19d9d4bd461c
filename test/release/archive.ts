import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { appWith } from "../support/app.ts";
import { openDatabases } from "../support/databases.ts";
import { scratchRedis } from "../support/redis.ts";
import { controller, migration, settingsFile } from "../support/sources.ts";

/** The clock stands here, both when a release is recorded and when it is opened. */
export const RECORDED_AT = new Date("2026-01-15T12:00:00Z");

export const DATABASE_FILE = "app/db/archive.db";

const SECRET = "the secret that sealed the recorded cookies";

const archive = {
  ...migration(
    "20260101000000_create_entries",
    `await db.schema.createTable("entries", (table) => {
      table.increments("id");
      table.string("title");
      table.boolean("isPublic");
      table.decimal("price", 20, 2);
      table.bigInteger("views");
      table.date("day");
      table.json("tags");
      table.binary("seal");
      table.string("passwordHash");
      table.datetime("createdAt");
    });`,
  ),
  ...controller(
    "Archive",
    `async add() {
      await wheels.model("entry").create({
        title: "Blåbær", isPublic: true, price: "123456789012345678.90", views: 9007199254740993n,
        day: "2024-02-29", tags: { a: [1, null] }, seal: Buffer.from([0, 255]),
        passwordHash: await wheels.hashPassword("open sesame"),
      });
      return this.renderNothing();
    }
    async entry() {
      const { passwordHash, seal, ...entry } = (await wheels.model("entry").findByKeyOrFail(1)).properties();
      const opens = await wheels.verifyPassword("open sesame", passwordHash);
      return this.typed({ ...entry, seal: seal.toString("hex"), opens });
    }
    signIn() {
      Object.assign(this.session, { name: "Åse", price: "$5", id: 9007199254740993n, since: new Date(0) });
      this.flashInsert({ success: "Welcome" });
      return this.redirectTo({ action: "visitor" });
    }
    visitor() { return this.typed({ ...this.session, flash: this.flash("success") }); }
    private typed(values) {
      const text = (value) => value instanceof Date ? "Date " + value.toISOString() : value + "n";
      const shown = (value) => (value instanceof Date || typeof value === "bigint" ? text(value) : value);
      return this.renderText(JSON.stringify(Object.fromEntries(Object.entries(values).map(([name, value]) => [name, shown(value)]))));
    }`,
  ),
};

/** The ways to keep a visitor's session and flash. */
export const STORAGES = {
  cookie: { sessionStorage: "cookie", flashStorage: "cookie" },
  database: { sessionStorage: "database", flashStorage: "session" },
  redis: { sessionStorage: "redis", flashStorage: "session" },
};

/** Migrates and starts the application whose data each release records. */
export function startArchive(settings = {}, files = {}) {
  const env = { WHEELS_ENV: "production", WHEELS_SECRET: SECRET, DATABASE_URL: `sqlite:${DATABASE_FILE}` };
  return appWith({ ...archive, ...settingsFile(settings), ...files }, { env });
}

/** Writes what this version stores to a new folder. It needs Redis. */
export async function record(folder) {
  await mkdir(folder);
  const { settings, client } = scratchRedis();
  const cookies = {};
  for (const [name, storage] of Object.entries(STORAGES)) {
    const app = await startArchive({ ...settings, ...storage });
    const visitor = app.visitor();
    await visitor.get("/archive/sign-in");
    cookies[name] = Object.fromEntries(visitor.cookies);
    if (name !== "database") continue;
    await app.get("/archive/add");
    const databases = await openDatabases(`sqlite:${join(app.root, DATABASE_FILE)}`);
    await databases.default.knex.raw("vacuum into ?", [join(folder, "archive.db")]);
    await databases.close();
  }
  const redis = {
    hashes: { "session:data": await client.hgetall(`${settings.applicationName}:session:data`) },
    sortedSets: {
      "session:expiry": await client.zrange(
        `${settings.applicationName}:session:expiry`,
        0,
        -1,
        "WITHSCORES",
      ),
    },
  };
  await writeFile(join(folder, "visitors.json"), `${JSON.stringify({ cookies, redis }, null, 2)}\n`);
}
