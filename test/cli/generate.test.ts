import knex from "knex";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { databaseKinds, scratchUrl } from "../support/databases.ts";
import { glob } from "../support/files.ts";
import { newApplication } from "./application.ts";

const SLOW = { timeout: 240_000 };
const POST =
  "title:string:required body:text published:boolean price:decimal due:date seenAt:datetime user:references";

async function start(env = {}) {
  const app = await newApplication("shop", env);
  onTestFinished(app.remove);
  return app;
}

async function expectSound(app, env = {}) {
  expect(await app.wheels("check")).toBe("No type errors.\n");
  expect(await app.runTests(env)).toMatch(/Tests +\d+ passed \(/);
  await app.checkFormat();
  for (const path of await glob(app.root, /^(app|test)\/.*(?<!\.d)\.tsx?$/)) {
    const code = (await app.read(path)).replace(/^import .*|\/\*.*?\*\/|\/\/.*|"[^"]*"/gm, "");
    expect(code, path).not.toMatch(/ as \w|\bany\b|\w!\.|@ts-/);
  }
}

test("writes code that compiles, is formatted and passes its tests, whatever the names", SLOW, async () => {
  const app = await start();
  for (const line of [
    "model user name:string:required",
    `scaffold post ${POST}`,
    "scaffold Person name email:string:required:unique boss:references:Person",
    "scaffold Status code:string:required rank:integer",
    "scaffold Sheep weight:float:required tagged:boolean:required person:references:required",
    "scaffold PriceBand from:decimal:required to:bigint opensAt:time token_count:integer settings:json ref:uuid",
    "scaffold Order group:string select:integer sheep:references:required status:references",
    "scaffold class name:string",
    "controller admin/priceList index byRegion create",
    "model tag",
  ]) {
    await app.wheels(`generate ${line}`);
  }
  expect(await app.wheels("db migrate")).toContain("Applied 9 migrations.");
  await expectSound(app);
  expect(await glob(app.root, /^app\/controllers\/(Peo|Sta|She|Pri|Ord|Cla)/)).toEqual(
    ["Classes", "Orders", "People", "PriceBands", "Sheep", "Statuses"].map(
      (name) => `app/controllers/${name}.ts`,
    ),
  );
  expect(await app.read("app/views/layout.tsx")).toContain(
    '<LinkTo controller="priceBands">Price bands</LinkTo>',
  );
  expect(await app.wheels("db rollback --steps 9")).toContain("Rolled back 9 migrations.");
});

test.each(databaseKinds)("makes migrations that run both ways on %s", SLOW, async (kind) => {
  const app = await start({ DATABASE_URL: await scratchUrl(kind) });
  await app.wheels("generate auth member");
  await app.wheels(`generate scaffold post ${POST}:Member:required`);
  await app.wheels("generate migration addSlugToPosts slug:string:unique editor:references:Member");
  await app.wheels("generate migration createNotes text:text");
  await app.wheels("generate migration remove_text_from_notes text:text");
  await app.wheels("db migrate");
  expect(await app.read("app/db/schema.d.ts")).toMatch(/slug: string \| null.*editorId: number \| null/s);
  if (kind !== "SQLite") await app.runTests({ TEST_DATABASE_URL: await scratchUrl(kind) });
  await app.wheels("db rollback --steps 3");
  expect(await app.read("app/db/schema.d.ts")).not.toContain("slug");
  expect((await app.wheels("db status")).match(/^\w+/gm)).toEqual([
    "applied",
    "applied",
    "pending",
    "pending",
    "pending",
  ]);
  await app.wheels("db migrate");
});

test.runIf(databaseKinds.includes("PostgreSQL"))(
  "scaffolds an existing PostgreSQL schema",
  SLOW,
  async () => {
    const url = await scratchUrl("PostgreSQL");
    const database = knex({ client: "pg", connection: url });
    await database.raw(`
    create type line_state as enum ('open', 'on_hold', 'won''t ship');
    create table sales_orders (order_no serial primary key, customer_name text not null, placed_at timestamptz default now());
    create table order_lines (
      order_no integer references sales_orders, line_no integer, state line_state not null,
      unit_price numeric(10, 2) not null default 0, tags text[], primary key (order_no, line_no));
    create table shipment (
      id bigserial primary key, order_no integer not null, line_no integer not null, sent_on date,
      foreign key (order_no, line_no) references order_lines);
    create table "tbl_Stock" (id uuid primary key default gen_random_uuid(), sku varchar(4) not null, api_token text)`);
    await database.destroy();

    const app = await start({ DATABASE_URL: url });
    await app.wheels("generate scaffold salesOrder");
    expect(await app.wheels("generate scaffold orderLine")).toContain("The pages leave out `tags`");
    await app.wheels("generate scaffold shipment");
    await app.wheels("generate scaffold item --table tbl_Stock");
    await expectSound(app, { TEST_DATABASE_URL: url });
    expect(await app.read("app/views/orderlines/_fields.tsx")).toContain(`["open", "on_hold", "won't ship"]`);
    expect(await glob(app.root, /migrations\/.*\.ts$/)).toEqual([]);
  },
);

test("leaves a reference to a model that comes later as a number, and says so", SLOW, async () => {
  const app = await start();
  expect(await app.wheels(`generate scaffold post ${POST}`)).toContain("`user_id` is a plain number");
  await app.wheels("generate model user name");
  expect(await app.wheels(`generate scaffold post ${POST} --force`)).toMatch(
    /rename it to sort after \S+create_users/,
  );
  await app.wheels("db migrate");
  expect(await app.read("app/models/Post.ts")).toContain('belongsTo("user"');
  expect(await glob(app.root, /create_posts/)).toEqual([expect.any(String)]);
});

describe("refusals", () => {
  let app;
  const snapshot = async () => Promise.all((await glob(app.root, /^(app|test)\/.*\.tsx?$/)).map(app.read));
  beforeAll(async () => {
    app = await newApplication();
    await app.wheels("generate model user name");
    await app.write({ "app/views/posts/show.tsx": "// mine" });
  });
  afterAll(() => app.remove());

  test.each([
    ["scaffold post title", "exist already:\n  app/views/posts/show.tsx\n"],
    ["scaffold note title:strng", "Did you mean `string`?"],
    ["scaffold note title:string:requird", "Did you mean `required`?"],
    ["scaffold note title title:text", "gets a column `title` already"],
    ["scaffold note createdAt:datetime", "gets a column `created_at` already"],
    ["scaffold usr", "Did you mean `users`?"],
    ["model ../evil", "cannot be the name of a model"],
    ["scaffold admin/team name", "wheels generate controller admin/teams"],
    ["model Model", "Try `SiteModel`"],
    ['model note a");b', "cannot be the name of a column"],
    ["controller say redirectTo", "cannot be the name of an action"],
    ["migration tidy slug", "Name the table too"],
    ["auth", "Name another model"],
  ])("generate %s changes nothing", async (line, message) => {
    const before = await snapshot();
    expect(await app.attempt(`generate ${line}`)).toEqual({
      failed: true,
      output: expect.stringContaining(message),
    });
    expect(await snapshot()).toEqual(before);
  });
});
