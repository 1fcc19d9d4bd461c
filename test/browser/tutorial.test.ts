import { afterAll, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { launchBrowser } from "../support/browser.ts";
import { tutorialFiles } from "../support/project.ts";

const NAME = "<b>O'Brien & Søn</b>";

const app = await startApp({ files: await tutorialFiles() });
const browser = await launchBrowser();
afterAll(() => browser.close().then(app.close));

it("adds, lists, edits and deletes a user", async () => {
  const page = await browser.newPage({ baseURL: await app.listen() });
  const text = (selector) => page.locator(selector).allTextContents();
  const field = (label) => page.getByLabel(label, { exact: true });

  async function press(name) {
    const [response] = await Promise.all([
      page.waitForNavigation(),
      page.getByRole("button", { name }).click(),
    ]);
    expect(await page.locator("main b").count()).toBe(0);
    return response?.status();
  }
  async function submit(values) {
    for (const [label, value] of Object.entries<string>(values)) await field(label).fill(value);
    return press("Save changes");
  }
  const messageAt = async (label) => text(`[id="${await field(label).getAttribute("aria-describedby")}"]`);

  await page.goto("/users");
  await page.getByRole("link", { name: "Add a user" }).click();
  expect(await submit({ Name: " ", Email: "obrien@example.com", Password: "open sesame" })).toBe(422);
  expect(await messageAt("Name")).toEqual(["Name can't be empty"]);
  expect([await field("Email").inputValue(), await field("Password").inputValue()]).toEqual([
    "obrien@example.com",
    "",
  ]);

  expect(await submit({ Name: NAME, Password: "open sesame" })).toBe(200);
  expect(await text(".flash-messages")).toEqual([`${NAME} was added.`]);
  expect(await text("td:not(.actions)")).toEqual([NAME, "obrien@example.com"]);

  await page.getByRole("link", { name: "Add a user" }).click();
  expect(await submit({ Name: NAME, Email: "obrien@example.com", Password: "other" })).toBe(422);
  expect(await messageAt("Email")).toEqual(["Email has already been taken"]);
  expect(await field("Name").inputValue()).toBe(NAME);

  await page.getByRole("link", { name: "Back" }).click();
  await page.getByRole("link", { name: "Edit" }).click();
  expect(await field("Name").inputValue()).toBe(NAME);
  expect(await submit({ Email: "son@example.com" })).toBe(200);
  expect(await text(".flash-messages")).toEqual([`${NAME} was updated.`]);
  await page.reload();
  expect([await text(".flash-messages"), await field("Email").inputValue()]).toEqual([[], "son@example.com"]);

  await page.goto("/users");
  const questions: string[] = [];
  page.on(
    "dialog",
    (dialog) => void (questions.push(dialog.message()) === 1 ? dialog.dismiss() : dialog.accept()),
  );
  await page.getByRole("button", { name: "Delete" }).click();
  await page.reload();
  expect(await text("td:first-child")).toEqual([NAME]);
  await press("Delete");
  expect(questions).toEqual([`Delete ${NAME}?`, `Delete ${NAME}?`]);
  expect([await text(".flash-messages"), await text("td")]).toEqual([[`${NAME} was deleted.`], []]);
  expect(app.logs).toEqual([]);
});
