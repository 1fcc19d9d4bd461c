import { afterAll, beforeEach, expect, it } from "vitest";
import { newApplication } from "../cli/application.ts";
import { serve } from "../support/app.ts";
import { launchBrowser } from "../support/browser.ts";
import { createDatabase, openDatabases } from "../support/databases.ts";

const COLUMNS =
  "name:string:required price:decimal stock:integer serial:bigint weight:float born:date opens:time due:datetime";

const database = await createDatabase("SQLite");
const env = { DATABASE_URL: database.url };
const project = await newApplication("shop", env);
await project.wheels(`generate scaffold product ${COLUMNS}`);
await project.wheels("db migrate");
const [app, databases, browser] = [
  await serve(project.root, { env }),
  await openDatabases(database.url),
  await launchBrowser(),
];
const page = await browser.newPage({ baseURL: await app.listen(), locale: "en-US" });
const products = () => databases.default.knex("products");

beforeEach(() => products().delete());
afterAll(async () => {
  await browser.close();
  await app.close();
  await databases.close();
  await Promise.all([project.remove(), database.drop()]);
});

const field = (label) => page.getByLabel(label, { exact: true });

/** Presses each key, as `fill` would not, and sends the form. Gives the errors that come back. */
async function submit(typed: Record<string, string>) {
  for (const [label, text] of Object.entries(typed)) {
    await field(label).focus();
    for (const [at, part] of text.split("\t").entries()) {
      if (at > 0) await page.keyboard.press("Tab");
      await page.keyboard.type(part);
    }
  }
  await Promise.all([
    page.waitForNavigation({ timeout: 10_000 }),
    page.locator("main [type=submit]").click(),
  ]);
  return page.locator(".error-messages li").allTextContents();
}

async function add(typed: Record<string, string>) {
  await page.goto("/products/add");
  return submit({ Name: "Rope", ...typed });
}

it.each([
  ["without commas", { Price: "12,5", Stock: "1,000", Serial: "12,5", Weight: "1,000" }],
  ["between the thousands", { Price: "1.500", Stock: "1.000", Serial: "2.000", Weight: "1.000.000" }],
  ["is not a number", { Price: "$12", Stock: "a dozen", Serial: "1-2", Weight: "1e" }],
  ["at most 2 digits after the point", { Price: "12.3456" }],
])("says %j of typed numbers, and shows them again", async (cause, typed) => {
  expect(await add(typed)).toEqual(Object.keys(typed).map(() => expect.stringContaining(cause)));
  for (const [label, text] of Object.entries(typed)) {
    expect(await field(label).inputValue()).toBe(text);
    expect(await field(label).getAttribute("aria-invalid")).toBe("true");
  }
  expect(await products()).toEqual([]);
});

it.each(["26", "202", "202666"])("refuses the typed year %s", async (year) => {
  expect(await add({ Born: `3/4/${year}`, Due: `3/4/${year}${year.length < 6 ? "\t" : ""}0900P` })).toEqual([
    expect.stringMatching(/^Born .* year with four digits/),
    expect.stringMatching(/^Due .* year with four digits/),
  ]);
  expect(await products()).toEqual([]);
});

it("saves what was typed, where it has one meaning", async () => {
  const numbers = { Price: "１２.５", Stock: "−5", Serial: "1e3", Weight: "1 000.25" };
  expect(await add({ ...numbers, Born: "3/4/2026", Opens: "0900P", Due: "3/4/2026\t0900P" })).toEqual([]);
  expect(await page.locator("dd").allTextContents()).toEqual(
    expect.arrayContaining(["12.50", "-5", "1000", "1000.25", "2026-03-04", "21:00:00"]),
  );
  expect(await products().where({ due: "2026-03-04 21:00:00" })).toHaveLength(1);
});

it("edits an old row that has a blank name and an early date", async () => {
  const [id] = await products().insert({
    name: "",
    born: "0800-12-25",
    due: "0800-12-25 09:00:00",
    created_at: "2020-01-01",
    updated_at: "2020-01-01",
  });
  const before = await products().first();
  await page.goto(`/products/edit/${id}`);
  expect(await submit({ Stock: "3" })).toEqual([]);
  expect(await products().first()).toMatchObject({ name: "", born: before.born, due: before.due, stock: 3 });
});

it("takes a lone zero-width space for a blank name", async () => {
  expect(await add({ Name: "\u200b" })).toEqual(["Name can't be empty"]);
});
