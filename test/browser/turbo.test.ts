import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, expect, it, onTestFinished } from "vitest";
import { startApp } from "../support/app.ts";
import { launchBrowser } from "../support/browser.ts";
import { repository } from "../support/paths.ts";
import { controller, layoutFile, page as pageFile } from "../support/sources.ts";

const turbo = await readFile(join(repository, "node_modules/@hotwired/turbo/dist/turbo.es2017-umd.js"));
const app = await startApp({
  files: {
    "public/javascripts/turbo.js": turbo,
    ...controller(
      "Notes",
      `static override init() { this.protectsFromForgery(); }
      delete() { return this.redirectTo({ action: "done" }); }
      stay() { return this.renderNothing({ status: 204 }); }`,
    ),
    ...layoutFile(
      "layout",
      `<html><head><script src="/javascripts/turbo.js" /></head>
      <body><h.ContentForLayout /><h.WheelsScriptTag /></body></html>`,
    ),
    ...pageFile("notes/done", `<h1>Done</h1>`),
    ...pageFile(
      "notes/index",
      `<h.ButtonTo action="delete" text="Button" confirm="Sure?" />
      <h.LinkTo action="delete" method="delete" confirm="Sure?" text="Link" />
      <h.LinkTo action="done" confirm="Sure?" text="Plain" />
      <h.LinkTo action="delete" method="delete" data-turbo="false" text="Without" />
      <h.ButtonTo action="stay" text="Save" disable="Saving…" />
      <h.ButtonTo action="delete" text="Leave" disable="Leaving…" />
      <turbo-frame id="box"><h.LinkTo action="stay" method="put" text="Framed" /></turbo-frame>`,
    ),
  },
});
const baseURL = await app.listen();
const browser = await launchBrowser();
afterAll(() => browser.close().then(app.close));

/** The list of notes, and each later request for a note as `METHOD path by fetch-or-document`. */
async function open() {
  const page = await browser.newPage({ baseURL });
  onTestFinished(() => page.close());
  await page.goto("/notes");
  const requests: string[] = [];
  page.on("request", (request) => {
    const { pathname } = new URL(request.url());
    if (pathname.startsWith("/notes"))
      requests.push(`${request.method()} ${pathname} by ${request.resourceType()}`);
  });
  return { page, requests, click: (text) => page.getByText(text, { exact: true }).click() };
}

const DELETED = ["POST /notes/delete by fetch", "GET /notes/done by fetch"];

it.each([
  ["Button", DELETED],
  ["Link", DELETED],
  ["Plain", ["GET /notes/done by fetch"]],
])("%s asks first, and is then sent by Turbo", async (text, expected) => {
  const { page, requests, click } = await open();
  let asked = 0;
  page.on("dialog", (dialog) => void (asked++ === 0 ? dialog.dismiss() : dialog.accept()));
  await click(text);
  expect(asked).toBe(1);
  await click(text);
  await page.getByRole("heading").waitFor();
  expect({ asked, requests }).toEqual({ asked: 2, requests: expected });
});

it("asks once, however often the script has run", async () => {
  const { page, click } = await open();
  await page.addScriptTag({ url: "/wheels/wheels.js" });
  let asked = 0;
  page.on("dialog", (dialog) => void (asked++, dialog.accept()));
  await click("Button");
  await page.getByRole("heading").waitFor();
  expect(asked).toBe(1);
});

it("keeps a link's frame, and its wish to do without Turbo", async () => {
  const { page, requests, click } = await open();
  const [request] = await Promise.all([page.waitForRequest("**/notes/stay"), click("Framed")]);
  expect(request.headers()["turbo-frame"]).toBe("box");
  await click("Without");
  await page.getByRole("heading").waitFor();
  expect(requests).toContain("POST /notes/delete by document");
});

it("disables a button for as long as Turbo is sending its form", async () => {
  const { page, click } = await open();
  const held = new Promise<{ continue(): Promise<void> }>(
    (resolve) => void page.route("**/notes/stay", resolve),
  );
  await click("Save");
  await expect.poll(() => page.locator("input:disabled").inputValue()).toBe("Saving…");
  await (await held).continue();
  await expect.poll(() => page.locator('input[value="Save"]:enabled').count(), { timeout: 5000 }).toBe(1);
});

it("shows the button as it was when the visitor comes back", async () => {
  const { page, click } = await open();
  await click("Leave");
  await page.getByRole("heading").waitFor();
  await page.goBack();
  await expect.poll(() => page.locator('input[value="Leave"]:enabled').count(), { timeout: 5000 }).toBe(1);
});
