import { afterAll, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { launchBrowser } from "../support/browser.ts";

const app = await startApp({
  files: {
    "app/db/migrations/1_goods.ts": `export const up = (db) => db.schema.createTable("goods", (table) => {
      table.increments("id");
      table.decimal("price", 8, 2);
      table.integer("stock");
    });`,
    "app/models/Good.ts": `import { Model } from "ts-wheels";
      export class Good extends Model {
        static override init() { this.accessibleProperties("price", "stock"); }
      }`,
    "app/controllers/Goods.ts": `import { Controller } from "ts-wheels";
      import { Good } from "../models/Good";
      export class Goods extends Controller {
        add() { return { good: Good.new(), hasScript: this.param("script") === "on" }; }
      }`,
    "app/views/goods/add.tsx": `import { view } from "ts-wheels";
      export default view("goods/add", ({ hasScript }, h) => (
        <h.StartFormTag action="add" method="get">
          {hasScript && <h.WheelsScriptTag />}
          <h.NumberField objectName="good" property="price" step="0.01" min="0" />
          <h.NumberField objectName="good" property="stock" min={-3} max={250} />
          <h.NumberFieldTag name="count" label="Count" />
          <h.NumberFieldTag name="weight" label="Weight" step="any" value={1e-7} />
          <h.NumberFieldTag name="minutes" label="Minutes" min={5} step={15} />
          <h.SubmitTag />
        </h.StartFormTag>
      ));`,
  },
});
const browser = await launchBrowser();
const page = await browser.newPage({ baseURL: await app.listen(), locale: "en-US" });

afterAll(async () => {
  await browser.close();
  await app.close();
});

/** Presses each key, as `fill` would not. */
async function type(label, text) {
  await page.getByLabel(label).clear();
  await page.getByLabel(label).pressSequentially(text);
}

const isAccepted = () => page.locator("form").evaluate((form: HTMLFormElement) => form.checkValidity());

it.each([
  ["Price", ["12.5", "0", "1250.99", ""], ["12,5", "1,000", "-0.01", "1.005", "a dozen"]],
  ["Stock", ["-3", "250", "99"], ["12,5", "-4", "251", "1.5"]],
  ["Count", ["12", "-1000"], ["12,5", "1.000", "1.5"]],
  ["Weight", ["12.3456", "1.000"], ["12,5"]],
])(
  "keeps what is typed into %s, and holds back what breaks its limits, with no script",
  async (label, good, bad) => {
    await page.goto("/goods/add");
    const accepted: string[] = [];
    for (const text of [...good, ...bad]) {
      await type(label, text);
      expect(await page.getByLabel(label).inputValue()).toBe(text);
      if (await isAccepted()) accepted.push(text);
    }
    expect(accepted).toEqual(good);
  },
);

it("holds back a number that is between two steps, until it is corrected", async () => {
  await page.goto("/goods/add?script=on");
  await type("Minutes", "30");
  await page.locator("[type=submit]").click();
  expect(
    await page.getByLabel("Minutes").evaluate((input: HTMLInputElement) => input.validationMessage),
  ).toContain("20 and 35");
  await type("Minutes", "35");
  await Promise.all([page.waitForURL(/minutes=/), page.locator("[type=submit]").click()]);
  expect(new URL(page.url()).searchParams.get("minutes")).toBe("35");
});
