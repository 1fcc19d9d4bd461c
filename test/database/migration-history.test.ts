import { describe, expect, test } from "vitest";
import { migrate, rollback, status } from "../../framework/database/migrations/migrator.ts";
import { databaseKinds, scratchDatabase } from "../support/databases.ts";

const alter = (change) => (db) => db.schema.alterTable("posts", change);
const sql =
  (...statements) =>
  async (db) => {
    for (const statement of statements) await db.raw(statement);
  };

/** Migration files, each from its exports or just its `up`. */
const history = (...steps) =>
  steps.map((step, at) => ({ name: `${at}_change`, load: () => (step.up ? step : { up: step }) }));

const createPosts = {
  up: (db) =>
    db.schema.createTable("posts", (table) => {
      table.increments("id");
      for (const name of ["title", "slug", "old"]) table.string(name, 20);
    }),
  down: (db) => db.schema.dropTable("posts"),
};

describe.each(databaseKinds.filter((kind) => /SQLite|MySQL/.test(kind)))("on %s", (kind) => {
  test("an index that went with its column can still be dropped, up and down", async () => {
    const database = await scratchDatabase(kind);
    const files = history(
      createPosts,
      {
        up: alter((t) => [t.index(["title", "old"]), t.index(["slug", "old"], "named")]),
        down: alter((t) => t.dropIndex(["title", "old"])),
      },
      { up: alter((t) => t.dropColumn("old")), down: alter((t) => t.string("old", 20)) },
      { up: alter((t) => t.dropIndex([], "named")), down: () => {} },
    );
    expect(await migrate(database, files)).toHaveLength(4);
    expect(await rollback(database, files, 4)).toHaveLength(4);
  });

  test("dropping an index by the wrong name fails", async () => {
    const { knex } = await scratchDatabase(kind);
    await createPosts.up(knex);
    await alter((t) => t.unique(["title", "slug"]))(knex);
    await expect(alter((t) => t.dropUnique(["slug", "title"]))(knex)).rejects.toThrow("posts_slug_title");
    await expect(alter((t) => t.dropUnique("old"))(knex)).rejects.toThrow("posts_old_unique");
  });
});

describe.each(databaseKinds.filter((kind) => /PostgreSQL|MySQL/.test(kind)))("on %s", (kind) => {
  test("a table can be made like another, and a new column's check can have a name", async () => {
    const { knex } = await scratchDatabase(kind);
    await knex.schema.createTable("drafts", (t) => t.integer("words").checkPositive("some_words"));
    await expect(knex("drafts").insert({ words: 0 })).rejects.toThrow("some_words");
    await knex.schema.createTableLike("posts", "drafts", (t) => t.integer("likes").checkPositive("liked"));
    await expect(knex("posts").insert({ words: 1, likes: 0 })).rejects.toThrow("liked");
    await alter((t) => t.dropChecks("liked"))(knex);
    await knex("posts").insert({ words: 1, likes: 0 });
    expect(await knex("posts")).toEqual([{ words: 1, likes: 0 }]);
  });

  test("the text of an alteration can be run", async () => {
    const { knex } = await scratchDatabase(kind);
    await createPosts.up(knex);
    const builder = alter((t) => [t.dropColumn("old"), t.string("slug", 40).alter()])(knex);
    for (const query of builder.toSQL()) await knex.raw(query.sql);
    const { old, slug } = await knex("posts").columnInfo();
    expect([old, slug?.maxLength]).toEqual([undefined, 40]);
  });
});

test("a SQLite table survives a full disk, and the error says so", async () => {
  const database = await scratchDatabase("SQLite");
  const { knex } = database;
  await createPosts.up(knex);
  await knex("posts").insert({ title: "x".repeat(200_000), old: "kept" });
  async function up(db) {
    const [{ page_count: pages }] = await db.raw("pragma page_count");
    await db.raw(`pragma max_page_count = ${pages + 5}`);
    await alter((t) => t.dropColumn("old"))(db);
  }
  await expect(migrate(database, history({ up, config: { transaction: false } }))).rejects.toThrow(
    "disk is full\nThe database is as it was.",
  );
  expect(await knex("posts").pluck("old")).toEqual(["kept"]);
});

describe.runIf(databaseKinds.includes("PostgreSQL"))("on PostgreSQL", () => {
  test("a backslash before a question mark is kept", async () => {
    const { knex } = await scratchDatabase("PostgreSQL");
    const text = String.raw`it's \? \\? ?`;
    await createPosts.up(knex);
    await alter((t) => t.string("title", 20).defaultTo(text).alter())(knex);
    await alter((t) =>
      t
        .string("ask")
        .defaultTo("why?")
        .checkRegex(String.raw`\?$`),
    )(knex);
    expect(await knex("posts").insert({}, ["title", "ask"])).toEqual([{ title: text, ask: "why?" }]);
    await expect(knex("posts").insert({ ask: "so" })).rejects.toThrow("check constraint");
  });

  test("an enum member that is added around a comment can be used next", async () => {
    const database = await scratchDatabase("PostgreSQL");
    await database.knex.raw("create type mood as enum ('calm')");
    const files = history(
      sql("alter /* one more */ type mood -- at last; \n add value 'glad'"),
      sql("select 'glad'::mood"),
    );
    expect(await migrate(database, files)).toHaveLength(2);
  });
});

describe.runIf(databaseKinds.includes("MySQL"))("on MySQL", () => {
  test("a column keeps the emoji and bytes that its definition does not show", async () => {
    const { knex } = await scratchDatabase("MySQL");
    await knex.raw(String.raw`create table posts (
      mood enum('it''s \\', '😀') not null default '😀', tags set('a', '😀') not null default 'a,😀',
      bytes varbinary(2) not null default x'ff80', body text not null default ('😀')
    ) charset utf8mb4`);
    await alter((t) => {
      for (const name of ["mood", "tags", "bytes", "body"]) t.setNullable(name);
    })(knex);
    await knex("posts").insert({});
    await alter((t) => t.string("mood").defaultTo("it's \\").alter({ alterType: false }))(knex);
    await knex("posts").insert({});
    const rest = { tags: "a,😀", bytes: Buffer.from([255, 128]), body: "😀" };
    expect(await knex("posts")).toEqual([
      { mood: "😀", ...rest },
      { mood: "it's \\", ...rest },
    ]);
  });

  test("a run fails if it leaves a view or trigger broken", async () => {
    const database = await scratchDatabase("MySQL");
    const trigger = (body) => `create trigger fill before insert on posts for each row ${body}`;
    const steps = [
      createPosts,
      sql(
        "create view titles as select title from posts",
        "create view slugs as select slug from posts",
        trigger("set NEW.`Old` = 'new.nothing' /* old.nothing */"),
      ),
      alter((t) => [t.dropColumn("old"), t.renameColumn("title", "name")]),
    ];
    await expect(migrate(database, history(...steps))).rejects.toThrow(
      "The migrations ran, but broke the view `titles` and the trigger `fill`.",
    );
    expect((await status(database, history(...steps))).at(-1)?.state).toBe("applied");

    // What was broken already does not count, nor what a later migration of the run repairs.
    steps.push(
      alter((t) => t.renameColumn("slug", "path")),
      sql("create or replace view slugs as select path from posts"),
    );
    expect(await migrate(database, history(...steps))).toHaveLength(2);
  });
});
