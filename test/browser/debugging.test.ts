import axe from "axe-core";
import { afterAll, expect, it, onTestFinished } from "vitest";
import { appWith } from "../support/app.ts";
import { launchBrowser } from "../support/browser.ts";
import { controller, layoutFile, page, settingsFile } from "../support/sources.ts";

const browser = await launchBrowser();
afterAll(() => browser.close());

async function open(path, contextOptions = {}) {
  const app = await appWith({
    ...settingsFile({ securityHeaders: { "content-security-policy": "default-src 'self'" } }),
    ...controller("Say", `fail() { throw new Error("Oops"); }`),
    ...page("say/index", "<h1>First</h1>"),
    ...layoutFile(
      "layout",
      `<html lang="en"><head><title>Say</title></head><body><main><h.ContentForLayout /></main></body></html>`,
    ),
  });
  const tab = await browser.newPage(contextOptions);
  onTestFinished(() => tab.close());
  const address = await app.listen();
  const complaints: string[] = [];
  tab.on(
    "console",
    (message) => /Content Security Policy/i.test(message.text()) && complaints.push(message.text()),
  );
  await tab.goto(address + path);
  return { app, tab, address, complaints };
}

it("under a strict policy, the footer is styled and the page follows each save, through an error and back", async () => {
  const { app, tab, complaints } = await open("/say?reload=true");
  expect(
    await tab.evaluate(`getComputedStyle(document.querySelector("#wheels-debug-area dl")).display`),
  ).toBe("grid");
  for (const [markup, heading] of [
    ["<h1>Second</h1>", "Second"],
    ["<h1>", "Wheels.SyntaxError"],
    ["<h1>Third</h1>", "Third"],
  ]) {
    await app.write(page("say/index", markup));
    await tab.getByRole("heading", { name: heading }).waitFor();
  }
  expect(tab.url()).toMatch(/\/say$/);
  expect(complaints).toEqual([]);
});

it("an open page does not hold up a server that is closing", async () => {
  const { app, tab } = await open("/say");
  const [waiting] = await Promise.all([tab.waitForRequest(/changes/), tab.reload()]);
  await app.fastify.close();
  expect((await waiting.response())?.status() ?? 204).toBe(204);
}, 15_000);

it.each(["light", "dark"])("the framework's pages are accessible in a %s scheme", async (colorScheme) => {
  const { tab, address } = await open("/", { colorScheme, bypassCSP: true });
  for (const path of [
    "/",
    "/say",
    "/say/fail",
    "/wheels/routes",
    "/wheels/docs",
    "/say?reload=maintenance",
  ]) {
    await tab.goto(address + path);
    const violations = await tab.evaluate(
      `${axe.source}; axe.run().then(({ violations }) => violations.map(({ id }) => id))`,
    );
    expect([path, violations]).toEqual([path, []]);
  }
});
