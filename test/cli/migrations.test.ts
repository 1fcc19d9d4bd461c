import { describe, expect, onTestFinished, test } from "vitest";
import { wheelsCommand } from "../support/cli.ts";
import { databaseKinds, scratchDatabase } from "../support/databases.ts";
import { createProject } from "../support/project.ts";
import { migration } from "../support/sources.ts";

const withModels = (name, up, down = "") => ({
  [`app/db/migrations/${name}.ts`]: `import { model } from "ts-wheels";
import { Post } from "../../models/Post.ts";
export async function up(db) { ${up} }
export async function down(db) { ${down} }`,
});

const POSTS = {
  ...migration(
    "1_create_posts",
    `await db.schema.createTable("posts", (table) => { table.increments("id"); table.string("title"); });
    await db("posts").insert({ title: "First" });`,
  ),
  "app/models/Post.ts": `import { Model } from "ts-wheels";
export class Post extends Model { slugged() { return this.title.toLowerCase(); } }`,
};

async function open(kind, files) {
  const { knex, source } = await scratchDatabase(kind);
  const project = await createProject({ ...POSTS, ...files });
  onTestFinished(project.remove);
  const env = { DATABASE_URL: source.url };
  return {
    knex,
    project,
    migrate: () => project.migrate(env),
    wheels: (line) => wheelsCommand(project.root, line.split(" "), env),
  };
}

describe.each(databaseKinds)("on %s", (kind) => {
  test("a migration's models see each change that it has made", async () => {
    const { knex, wheels } = await open(
      kind,
      withModels(
        "2_add_slugs",
        `await model("post").create({ title: "Second" });
        await db.schema.alterTable("posts", (table) => table.string("slug"));
        for (const post of await model("post").findAll()) await post.update({ slug: post.slugged() });
        await db.transaction((trx) => trx.raw("alter table posts add stars integer"));
        await Post.create({ title: "Third", slug: "third", stars: 3 });
        await db.schema.createTable("tags", (table) => table.increments("id"));
        await model("tag").create({});`,
        `await db.schema.alterTable("posts", (table) => table.dropColumns("slug", "stars"));
        for (const post of await Post.findAll({ where: { title: "Third" } })) await post.delete();`,
      ),
    );
    expect((await wheels("db migrate")).output).toContain("Applied 2 migrations.");
    expect(await knex("posts").orderBy("id").select("slug", "stars")).toEqual([
      { slug: "first", stars: null },
      { slug: "second", stars: null },
      { slug: "third", stars: 3 },
    ]);
    expect(await knex("tags")).toEqual([{ id: 1 }]);
    expect((await wheels("db rollback")).output).toContain("Rolled back 1 migration.");
    expect(await knex("posts").orderBy("id").pluck("title")).toEqual(["First", "Second"]);
  });

  test.runIf(kind === "PostgreSQL")("a migration's models see a table made by `select into`", async () => {
    const up = `await Post.count();
      await db.raw("select * into archives from posts");
      await model("archive").updateAll({ properties: { title: "Old" } });`;
    const { knex, migrate } = await open(kind, withModels("2_archive", up));
    await migrate();
    expect(await knex("archives").pluck("title")).toEqual(["Old"]);
  });

  test("a generated migration adds required columns to a table with rows, and can bring them back", async () => {
    const { knex, wheels, migrate } = await open(kind, {});
    await migrate();
    const types = [
      "integer",
      "string",
      "text",
      "bigint",
      "float",
      "decimal",
      "boolean",
      "date",
      "time",
      "datetime",
      "json",
    ];
    const columns = types.map((type) => `a_${type}:${type}:required`).join(" ");
    const { output } = await wheels(`generate migration addStockToPosts ${columns}`);
    expect(output).toContain("Existing rows get 0 for `a_integer`");
    await migrate();
    const row = await knex("posts").first();
    expect(row).toMatchObject({ title: "First", a_integer: 0, a_string: "" });
    expect(Object.values(row)).not.toContain(null);
    const { a_integer } = await knex("posts").columnInfo();
    expect([a_integer.nullable, a_integer.defaultValue]).toEqual([false, null]);

    await wheels("generate migration removeStockFromPosts a_integer:integer:required");
    await migrate();
    expect(await knex("posts").first()).not.toHaveProperty("a_integer");
    await wheels("db rollback");
    expect(await knex("posts").first()).toEqual(row);
  });
});

test("a broken model fails only a migration that uses models", async () => {
  const { knex, project, migrate } = await open("SQLite", {
    "app/models/Broken.ts": `throw new Error("Not finished");`,
    "app/db/migrations/2_random.ts": `import { randomUUID } from "node:crypto";
      export const up = (db) => db("posts").update({ title: randomUUID() });`,
  });
  await migrate();
  expect((await knex("posts").first()).title).toHaveLength(36);
  await project.write(withModels("3_count", `await model("post").count();`));
  await expect(migrate()).rejects.toThrow("Not finished");
});

test("what a migration's models wrote is undone with it", async () => {
  const { knex, project, migrate } = await open("SQLite", {});
  await migrate();
  await project.write(
    withModels("2_fail", `await Post.create({ title: "Second" }); throw new Error("Stop");`),
  );
  await expect(migrate()).rejects.toThrow("Stop");
  expect(await knex("posts").pluck("title")).toEqual(["First"]);
});

test("the generator asks about a required column that no one value can fill, if there are rows", async () => {
  const { knex, wheels, migrate } = await open("SQLite", {});
  await migrate();
  for (const column of ["code:string:required:unique", "post:references:required"]) {
    expect(await wheels(`generate migration addMoreToPosts ${column}`)).toEqual({
      failed: true,
      output: expect.stringMatching(/`posts` has rows.*without `:required`/s),
    });
  }
  await knex("posts").delete();
  await wheels("generate migration addMoreToPosts code:string:required:unique post:references:required");
  await migrate();
  expect(await knex("posts").columnInfo()).toMatchObject({
    code: { nullable: false },
    post_id: { nullable: false },
  });
});
