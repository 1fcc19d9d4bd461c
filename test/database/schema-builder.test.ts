import { describe, expect, test } from "vitest";
import { migrate, status } from "../../framework/database/migrations/migrator.ts";
import { readSchema } from "../../framework/database/schema/schema-reader.ts";
import { databaseKinds, scratchDatabase } from "../support/databases.ts";

/** A database with a table `posts` that has an `id` and these columns. */
async function withPosts(kind, columns) {
  const database = await scratchDatabase(kind);
  const { knex } = database;
  await knex.schema.createTable("posts", (table) => {
    table.increments("id");
    columns(table);
  });
  let count = 0;
  const files = (...ups) => ups.map((up) => ({ name: `${++count}_change`, load: () => ({ up }) }));
  return {
    database,
    knex,
    files,
    alter: (change) =>
      migrate(
        database,
        files((db) => db.schema.alterTable("posts", change)),
      ),
    column: async (name) =>
      (await readSchema(database, [])).tables
        .find((table) => table.name === "posts")
        ?.columns.find((each) => each.name === name),
  };
}

describe.each(databaseKinds.filter((kind) => /SQLite|PostgreSQL|MySQL/.test(kind)))("on %s", (kind) => {
  test("never gives out the id of a deleted row again", async () => {
    const { knex, alter } = await withPosts(kind, (table) => table.string("title"));
    await knex("posts").insert([{ title: "a" }, { title: "b" }]);
    await knex("posts").delete();
    await alter((table) => table.integer("parent_id").references("posts.id"));
    await alter((table) => table.dropColumn("parent_id"));
    await knex("posts").insert({ title: "c" });
    expect(await knex("posts")).toEqual([{ id: 3, title: "c" }]);
  });

  test("keeps the defaults of text, binary and JSON columns", async () => {
    const text = String.raw`It's a \ "quote"?`;
    const { knex } = await withPosts(kind, (table) => {
      table.text("plain").defaultTo("hi");
      table.text("odd").defaultTo("It's?");
      table.binary("bytes").defaultTo("hi");
      table.json("data").defaultTo({ text });
    });
    await knex("posts").insert({ id: 1 });
    const { plain, odd, bytes, data } = await knex("posts").first();
    expect([plain, odd, String(bytes)]).toEqual(["hi", "It's?", "hi"]);
    expect(typeof data === "string" ? JSON.parse(data) : data).toEqual({ text });
  });

  test.each([[undefined], [{ useNative: true, enumName: "post_state" }]])(
    "changes an enum's members, with options %j",
    async (options) => {
      const state = (table, members) => table.enu("state", members, options).notNullable().defaultTo("draft");
      const { knex, alter, column } = await withPosts(kind, (table) => state(table, ["draft"]));
      await knex("posts").insert({ id: 1 });
      await alter((table) => state(table, ["new", "draft", "who's?"]).alter());
      await knex("posts").insert({ id: 2, state: "who's?" });
      await expect(knex("posts").insert({ id: 3, state: "other" })).rejects.toThrow(/state/);
      expect(await column("state")).toMatchObject({ values: ["new", "draft", "who's?"], nullable: false });

      await alter((table) => state(table, ["who's?", "draft"]).alter());
      await expect(knex("posts").insert({ id: 3, state: "new" })).rejects.toThrow(/state/);
      await alter((table) => table.string("state").alter());
      await knex("posts").insert({ id: 3, state: "other" });
      expect(await knex("posts").orderBy("id").pluck("state")).toEqual(["draft", "who's?", "other"]);
    },
  );

  test("replaces a column's checks with those that it states again", async () => {
    const { knex, alter } = await withPosts(kind, (table) => {
      table.string("size").checkIn(["s", "m"]);
      table.string("tone").checkIn(["dark", "light"]);
      table.integer("stars").checkBetween([1, 3]);
    });
    for (const [size, stars] of [
      ["l", 5],
      ["xl", 7],
    ] as const) {
      await alter((table) => {
        table.string("size").checkIn(["s", "m", "l", size]).alter();
        table.integer("stars").checkBetween([1, stars]).alter();
      });
      await knex("posts").insert({ size, stars });
    }
    await alter((table) => table.enu("tone", ["dark", "grey"]).alter());
    await alter((table) => table.enu("size", ["l", "xl", "xxl"]).alter());
    await knex("posts").insert({ tone: "grey", size: "xxl" });
    for (const row of [{ size: "xs" }, { stars: 8 }, { tone: "light" }])
      await expect(knex("posts").insert(row)).rejects.toThrow(/check|constraint|truncated/i);
  });

  test.each(["bigIncrements", "bigInteger"])("widens the key with %s, and it counts on", async (method) => {
    const { knex, alter, column } = await withPosts(kind, (table) => table.string("title"));
    await knex("posts").insert([{ title: "a" }, { title: "b" }]);
    await knex("posts").where({ id: 2 }).delete();
    await alter((table) => table[method]("id").alter());
    await knex("posts").insert({ title: "c" });
    expect((await knex("posts").orderBy("id").pluck("id")).map(Number)).toEqual([1, 3]);
    expect(await column("id")).toMatchObject({ kind: "bigint", isAutoIncrement: true });
  });

  test("drops a column from under the index of a foreign key, and its index after it", async () => {
    const { knex, alter } = await withPosts(kind, (table) => {
      table.integer("parent_id");
      table.integer("desc");
      table.integer("rank");
      table.unique(["parent_id", "desc"]);
      table.index(["rank", "desc"]);
      table.foreign("parent_id").references("posts.id");
    });
    await alter((table) => table.dropColumn("desc").dropIndex(["rank", "desc"]));
    await knex("posts").insert({ id: 1 });
    await knex("posts").insert([2, 3].map((id) => ({ id, parent_id: 1 })));
    await expect(knex("posts").insert({ id: 4, parent_id: 9 })).rejects.toThrow(/foreign key/i);
  });
});

describe("on SQLite", () => {
  const titled = () => withPosts("SQLite", (table) => table.string("title"));

  test.each([
    ["view", "create view user as select title from posts"],
    ["trigger", "create trigger user after insert on posts begin update posts set title = 'x'; end"],
  ])("names the %s that needs a column", async (type, sql) => {
    const { knex, alter, column } = await titled();
    await knex.raw(sql);
    await expect(alter((table) => table.dropColumn("title"))).rejects.toThrow(
      `\`posts.title\` cannot be dropped, since it is used by the ${type} \`user\``,
    );
    expect(await column("title")).toBeDefined();
  });

  test("drops a column of a table that a view reads", async () => {
    const { knex, alter } = await titled();
    await knex("posts").insert({ title: "a" });
    await knex.raw("create view everything as select * from posts");
    await alter((table) => table.dropColumn("title"));
    expect(await knex("everything")).toEqual([{ id: 1 }]);
  });

  test("drops keys that were declared in a column", async () => {
    const { knex } = await titled();
    await knex.raw("create table notes (code text primary key, post_id integer references posts (id))");
    await knex.schema.alterTable("notes", (table) => table.dropForeign("post_id").dropPrimary());
    await knex("notes").insert([1, 2].map((post_id) => ({ code: "a", post_id })));
    expect(await knex("notes")).toHaveLength(2);
  });

  test("loses no row to an `on conflict` clause", async () => {
    const { knex } = await titled();
    await knex.raw("create table codes (code text unique on conflict replace)");
    await knex("codes").insert([{ code: "1" }, { code: "01" }]);
    await expect(knex.schema.alterTable("codes", (table) => table.integer("code").alter())).rejects.toThrow(
      "UNIQUE",
    );
    expect(await knex("codes").orderBy("code").pluck("code")).toEqual(["01", "1"]);
  });

  test("never cascades outside a migration", async () => {
    const { knex } = await titled();
    await knex.raw("create table notes (post_id integer references posts on delete cascade)");
    await knex("posts").insert({ id: 1 });
    await knex("notes").insert({ post_id: 1 });
    const drop = (db) => db.schema.alterTable("posts", (table) => table.dropColumn("title"));
    await expect(knex.transaction(drop)).rejects.toThrow("would delete the rows that refer to it");
    await drop(knex);
    expect([await knex("posts"), await knex("notes")]).toEqual([[{ id: 1 }], [{ post_id: 1 }]]);
    await expect(knex("notes").insert({ post_id: 2 })).rejects.toThrow(/foreign key/i);
  });
});

describe.runIf(databaseKinds.includes("PostgreSQL"))("on PostgreSQL", () => {
  const options = { useNative: true, enumName: "post_state" };
  const open = () => withPosts("PostgreSQL", (table) => table.enu("state", ["draft"], options));
  const addLive = (db) => db.raw("ALTER TYPE post_state\n ADD VALUE 'live'");
  const useLive = (db) => db("posts").insert({ state: "live" });

  test.each([
    ["SQL", addLive],
    [
      "the builder",
      (db) =>
        db.schema.alterTable("posts", (table) => table.enu("state", ["draft", "live"], options).alter()),
    ],
  ])("lets a migration use the enum value that the one before added with %s", async (_, add) => {
    const { database, knex, files } = await open();
    expect(await migrate(database, files(add, useLive))).toHaveLength(2);
    expect(await knex("posts").pluck("state")).toEqual(["live"]);
  });

  test("says what was committed for an enum value, if a later migration fails", async () => {
    const { database, knex, files } = await open();
    const all = files(addLive, useLive, (db) => db("nowhere"));
    await expect(migrate(database, all)).rejects.toThrow(/remain:\n {2}1_change: all of it$/);
    expect((await status(database, all)).map(({ state }) => state)).toEqual([
      "applied",
      "pending",
      "pending",
    ]);
    expect(await knex("posts")).toEqual([]);
    expect(await migrate(database, all.slice(0, 2))).toEqual(["2_change"]);
  });

  test("lets a migration alter a table whose deferred key the one before wrote to", async () => {
    const { database, knex, files } = await withPosts("PostgreSQL", (table) =>
      table.integer("parent_id").references("posts.id").deferrable("deferred"),
    );
    const childFirst = (id) => async (db) => {
      await db("posts").insert({ id, parent_id: id + 1 });
      await db("posts").insert({ id: id + 1 });
    };
    const add = (db) => db.schema.alterTable("posts", (table) => table.string("title"));
    await migrate(database, files(childFirst(1), add, childFirst(3)));
    expect(await knex("posts").whereNull("title")).toHaveLength(4);
  });
});
