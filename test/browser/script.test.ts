import { afterAll, expect, it, onTestFinished } from "vitest";
import { startApp } from "../support/app.ts";
import { launchBrowser } from "../support/browser.ts";
import { controller, page as pageFile } from "../support/sources.ts";

const app = await startApp({
  files: {
    ...controller(
      "Notes",
      `static override init() { this.protectsFromForgery(); }
      index() { this.reply.header("content-security-policy", "default-src 'none'; script-src 'self'"); }
      echo() { return this.renderText("Deleted."); }
      stay() { return this.renderNothing({ status: 204 }); }`,
    ),
    ...pageFile(
      "notes/index",
      `<h.WheelsScriptTag />
      <h.LinkTo action="echo" method="delete" confirm="Sure?" text="Delete" />
      <h.StartFormTag action="stay"><h.ButtonTag name="next" value="publish" disable="Sending…" /></h.StartFormTag>`,
    ),
  },
});
const baseURL = await app.listen();
const browser = await launchBrowser();
afterAll(() => browser.close().then(app.close));

async function open() {
  const page = await browser.newPage({ baseURL });
  onTestFinished(() => page.close());
  await page.goto("/notes");
  return page;
}

it("follows a link with its method and token, but only once the visitor agrees", async () => {
  const page = await open();
  const requests: string[] = [];
  page.on(
    "request",
    (request) => request.isNavigationRequest() && requests.push(request.postData() ?? "GET"),
  );
  page.once("dialog", (dialog) => void dialog.dismiss());
  await page.getByText("Delete").click();
  page.once("dialog", (dialog) => void dialog.accept());
  const [response] = await Promise.all([page.waitForNavigation(), page.getByText("Delete").click()]);
  expect(response?.status()).toBe(200);
  expect(requests).toEqual([expect.stringMatching(/^_method=delete&authenticityToken=./)]);
});

it("disables a button once it has sent its own value", async () => {
  const page = await open();
  const [request] = await Promise.all([
    page.waitForRequest("**/notes/stay"),
    page.getByRole("button").click(),
  ]);
  expect(request.postData()).toContain("next=publish");
  await expect.poll(() => page.locator("button:disabled").allTextContents()).toEqual(["Sending…"]);
});
