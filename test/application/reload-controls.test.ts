import { parseHTML } from "linkedom";
import { expect, it } from "vitest";
import { appWith } from "../support/app.ts";
import { controller, eventFile, layoutFile, page, settingsFile } from "../support/sources.ts";

const site = {
  ...controller("Say", `index() { return { environment: wheels.get("environment") }; }`),
  ...page("say/index", "<h1>{props.environment}</h1>"),
  ...layoutFile("layout", "<html><body><h.ContentForLayout /></body></html>"),
};
const start = (files = {}, options = {}) =>
  appWith({ ...site, ...files }, { env: { WHEELS_ENV: "development" }, ...options });

const documentOf = ({ body }) => parseHTML(body).document;
const headingAt = async (app, url = "/say") =>
  documentOf(await app.get(url)).querySelector("h1")?.textContent;

/** Sends the form of a button on the page at `url`, as a browser would. */
async function press(app, url, caption) {
  const buttons = [...documentOf(await app.get(url)).querySelectorAll("form[method=post] button")];
  const button = buttons.find(({ textContent }) => textContent === caption);
  const form = button?.closest("form");
  if (!button || !form) throw new Error(`There is no button "${caption}".`);
  const fields = [...form.querySelectorAll("input")].map(({ name, value }) => [name, value]);
  return app.post(button.getAttribute("formaction"), Object.fromEntries(fields));
}

it("the footer switches with buttons, which lead back to the page", async () => {
  const app = await start({}, { prefix: "/shop" });
  const links = [...documentOf(await app.get("/shop/say")).querySelectorAll("a")];
  expect(links.filter(({ href }) => href.includes("reload="))).toEqual([]);

  const response = await press(app, "/shop/say?q=a+b&token=hush", "design");
  expect(response).toMatchObject({ statusCode: 303, headers: { location: "/shop/say?q=a+b" } });
  expect(await headingAt(app, "/shop/say")).toBe("design");
  await press(app, "/shop/say", "Reload");
  expect(await headingAt(app, "/shop/say")).toBe("development");

  for (const back of ["//example.test", "/\\example.test", "/\t/example.test", "https://example.test"])
    expect((await app.post("/shop/wheels/reload?reload=true", { back })).headers.location).toBe("/shop");
});

it.each([
  ["built-in", {}],
  ["own", eventFile("onMaintenance", "() => <html><body><h1>Closed</h1></body></html>")],
])("a developer leaves maintenance from the %s page", async (_, files) => {
  const app = await start(files);
  await press(app, "/say", "maintenance");
  expect((await app.get("/say")).statusCode).toBe(503);
  expect((await press(app, "/say", "Leave maintenance")).headers.location).toBe("/say");
  expect(await headingAt(app)).toBe("development");
});

it("a developer's ?reload= leads back from maintenance and testing, but not from production", async () => {
  const app = await start();
  expect(await headingAt(app, "/say?reload=maintenance")).toBe("Maintenance!");
  expect(await headingAt(app, "/say?reload=testing")).toBe("testing");
  expect(await headingAt(app, "/say?reload=true")).toBe("development");
  expect(await headingAt(app, "/say?reload=production")).toBe("production");
  expect(await headingAt(app, "/say?reload=true")).toBe("production");
});

it.each([
  ["started in it", {}, "maintenance", ""],
  [
    "has a password",
    settingsFile({ reloadPassword: "pw" }),
    "development",
    "?reload=maintenance&password=pw",
  ],
])("no visitor can end the maintenance of an application that %s", async (_, files, WHEELS_ENV, query) => {
  const app = await start(files, { env: { WHEELS_ENV } });
  expect((await app.get(`/say${query}`)).body).not.toContain("<button");
  expect((await app.post("/wheels/reload?reload=development")).statusCode).toBe(503);
  expect((await app.get("/say?reload=development")).statusCode).toBe(503);
});

it.each([
  ["without a password", {}, ""],
  ["with the password", settingsFile({ reloadPassword: "pw" }), "&password=pw"],
])(
  "a prefetch %s switches nothing, and is refused so that the real visit is sent",
  async (_, files, password) => {
    const app = await start(files);
    const prefetches = [
      { "sec-purpose": "prefetch;prerender" },
      { purpose: "prefetch" },
      { "x-sec-purpose": "prefetch" },
    ];
    for (const headers of prefetches) {
      const response = await app.get(`/say?reload=maintenance${password}`, headers);
      expect(response).toMatchObject({ statusCode: 403, headers: { "cache-control": "no-store" } });
      expect((await app.get("/say?reload=list&except=7", headers)).statusCode).toBe(200);
    }
    expect(await headingAt(app)).toBe("development");
  },
);

it("without a password, only the application's own pages can reload it", async () => {
  const app = await start();
  const host = "shop.test:3000";
  // Browsers send `sec-fetch-site` only to localhost and over HTTPS.
  const fromElsewhere = [
    { "sec-fetch-site": "cross-site" },
    { "sec-fetch-site": "same-site", origin: "http://shop.test:4000" },
    { origin: "http://other.test" },
    { origin: "null" },
    { referer: "http://other.test/" },
  ];
  for (const headers of fromElsewhere) {
    await app.post("/wheels/reload?reload=testing", {}, { host, ...headers });
    await app.get("/say?reload=testing", { host, ...headers });
    expect(await headingAt(app), JSON.stringify(headers)).toBe("development");
  }

  const own = { host, origin: `http://${host}`, referer: `http://${host}/say` };
  await app.post("/wheels/reload?reload=testing", {}, own);
  expect(await headingAt(app)).toBe("testing");
});
