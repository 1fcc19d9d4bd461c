import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { afterAll, describe, expect, it } from "vitest";
import { version } from "../../framework/support/packages/version.ts";
import { appWith, startApp } from "../support/app.ts";
import { databaseKinds, scratchUrl } from "../support/databases.ts";
import { repository } from "../support/paths.ts";
import { controller, layoutFile, migration, page, routesFile, settingsFile } from "../support/sources.ts";

const site = {
  ...controller(
    "Say",
    `static init() { this.caches({ actions: ["cached"] }); }
    bare() { return this.renderPage({ action: "index", layout: false }); }
    cached() { return this.renderPage({ action: "index" }); }
    async slow() { await new Promise((resolve) => setTimeout(resolve, 5)); return this.renderPage({ action: "index" }); }
    fail() { throw new Error("Oops", { cause: new Error("Deeper") }); }`,
  ),
  ...page("say/index", "Hello"),
  ...layoutFile("layout", "<html><body><h.ContentForLayout /></body></html>"),
  ...routesFile(
    `map.root({ to: "wheels#wheels" }); map.get({ name: "greeting", pattern: "hi/[key]", to: "say#index" });`,
  ),
};

const documentOf = ({ body }) => parseHTML(body).document;
const textsOf = (response, selector) =>
  [...documentOf(response).querySelectorAll(selector)].map((node) => node.textContent);

function footerOf(response) {
  const values = textsOf(response, "#wheels-debug-area dd");
  return Object.fromEntries(
    textsOf(response, "#wheels-debug-area dt").map((name, row) => [name, values[row]]),
  );
}

describe("in design", async () => {
  const app = await startApp({
    files: {
      ...site,
      ...settingsFile({ applicationName: "shop", dataSourceName: "stock", cacheActions: true }),
    },
    prefix: "/shop",
  });
  afterAll(app.close);

  it("the footer describes the application and the request", async () => {
    const response = await app.get("/shop/hi/7?boat[name]=<b>Ark&user[password]=hunter2");
    expect(footerOf(response)).toEqual({
      Application: "shop Reload",
      Framework: `Wheels for TypeScript ${version}`,
      Engine: expect.stringContaining(process.versions.node),
      "Default Data Source": "stock",
      "Active Environment": "design development testing maintenance production",
      "URL Rewriting": "On",
      "URL Obfuscation": "Off",
      Plugins: "None",
      Route: "greeting",
      Controller: "say",
      Action: "index",
      "Key(s)": "7",
      "Additional Params": "boat.name = <b>Arkuser.password = [filtered]",
      "Cache Hits": "None",
      "Execution Time": expect.stringMatching(/^[\d.]+\sms \(.*view/),
    });
    expect(response.body).not.toContain("hunter2");
    expect(response.body).toMatch(/Hello<aside id="wheels-debug-area".*<\/body><\/html>$/);
  });

  it("its phases come slowest first, and leave out what a request does not have", async () => {
    const footer = footerOf(await app.get("/shop/say/slow"));
    const phases = [...footer["Execution Time"].matchAll(/([a-zA-Z]+)\s([\d.]+)/g)];
    const times = phases.map(([, , time]) => Number(time));
    expect(times).toEqual(times.toSorted((a, b) => b - a));
    expect(phases.map(([, name]) => name)).toContain("action");
    expect([footer.Route, footer["Key(s)"], footer["Additional Params"]]).toEqual([
      undefined,
      undefined,
      "None",
    ]);
  });

  it("it counts cache hits, and is not cached itself", async () => {
    await app.get("/shop/say/cached");
    expect(textsOf(await app.get("/shop/say/cached"), "dd").filter((text) => text.includes("×"))).toEqual([
      "action × 1",
    ]);
  });

  it("it is left off a page with no layout", async () => {
    expect((await app.get("/shop/say/bare")).body).toBe("Hello");
  });

  it.each(["/say", "/", "/say/fail", "/wheels/routes", "/wheels/docs", "/wheels/docs/settings"])(
    "%s has no inline style or script, and no dead link",
    async (url) => {
      const document = documentOf(await app.get(`/shop${url}`));
      expect([...document.querySelectorAll("style, [style], script:not([src])")]).toEqual([]);
      const targets = [...document.querySelectorAll("[href^='/'], [src]")].map(
        (node) => node.getAttribute("href") ?? node.getAttribute("src"),
      );
      expect(targets).not.toEqual([]);
      for (const target of new Set(targets))
        expect([target, (await app.get(target)).statusCode]).toEqual([target, 200]);
    },
  );

  it("the welcome page gives the version, and what to do next", async () => {
    const response = await app.get("/shop");
    expect(textsOf(response, ".label, h1, h2, li a")).toEqual([
      `Wheels for TypeScript ${version}`,
      "Congratulations!",
      "Now What?",
      "Follow the tutorial",
      "Read the documentation",
      "Meet the community",
    ]);
  });

  it("the welcome page names an icon on the same origin, so that no browser asks for /favicon.ico", async () => {
    const icon = documentOf(await app.get("/shop"))
      .querySelector("link[rel=icon]")
      ?.getAttribute("href");
    expect(icon).toMatch(/^\/shop\//);
    expect((await app.get(icon)).headers["content-type"]).toBe("image/svg+xml");
  });

  it("an error page names the cause, or the remedy, with the right status", async () => {
    expect(await app.get("/shop/say/fail")).toMatchObject({
      statusCode: 500,
      body: expect.stringMatching(/Oops.*Error location.*Caused by.*Deeper/s),
    });
    const missing = await app.get("/shop/say/indx");
    expect([missing.statusCode, ...textsOf(missing, "h1, h2")]).toEqual([
      404,
      "Wheels.ViewNotFound",
      "Suggested action",
    ]);
  });

  it("the routes page lists the routes in order", async () => {
    const cells = textsOf(await app.get("/shop/wheels/routes"), "tbody td");
    expect(cells.slice(4, 12)).toEqual([
      "greeting",
      "GET",
      "/shop/hi/[key]",
      "say#index",
      "default",
      "any",
      expect.stringContaining("/shop/[controller]/[action]/[key]"),
      "[controller]#[action]",
    ]);
  });

  it("the manual has every page of docs/, and no other file", async () => {
    expect(textsOf(await app.get("/shop/wheels/docs"), "li")).toHaveLength(
      (await readdir(join(repository, "docs"))).filter((file) => file.endsWith(".md")).length,
    );
    expect((await app.get("/shop/wheels/docs/events")).body).toMatch(
      /href="\/shop\/wheels\/docs\/sessions#sessions".*id="plain-fastify-plugins"/s,
    );
    for (const url of [
      "/wheels/docs/..%2fREADME",
      "/wheels/docs/nope",
      "/?controller=wheels&action=docs&name=../README",
    ])
      expect((await app.get(`/shop${url}`)).statusCode).toBe(404);
  });
});

it("a reloadPassword hides the footer's reload links", async () => {
  const app = await appWith({ ...site, ...settingsFile({ reloadPassword: "pw" }) });
  const response = await app.get("/say");
  expect(footerOf(response)["Active Environment"]).toBe("design");
  expect(response.body).not.toContain("reload=");
});

it.each([
  ["design", false],
  ["testing", true],
])(
  "%s follows showDebugInformation: %s and showErrorInformation: false",
  async (WHEELS_ENV, showDebugInformation) => {
    const app = await appWith(
      { ...site, ...settingsFile({ showDebugInformation, showErrorInformation: false }) },
      { env: { WHEELS_ENV } },
    );
    expect((await app.get("/say")).body.includes("wheels-debug-area")).toBe(showDebugInformation);
    expect((await app.get("/say/fail")).body).not.toContain("Oops");
  },
);

it("production has none of it, whatever the settings say", async () => {
  const app = await appWith(
    { ...site, ...settingsFile({ showDebugInformation: true, refreshBrowser: true }) },
    { env: { WHEELS_ENV: "production" } },
  );
  expect((await app.get("/say")).body).toBe("<!DOCTYPE html><html><body>Hello</body></html>");
  expect((await app.get("/")).body).not.toContain("/wheels/docs");
  const paths = ["routes", "docs", "docs/settings", "mail", "changes", "footer.css", "refresh.js"];
  for (const url of [
    ...paths.map((path) => `/wheels/${path}`),
    "/?controller=wheels&action=wheels&view=routes",
  ])
    expect([url, (await app.get(url)).statusCode]).toEqual([url, 404]);
});

describe("the browser's refresh", () => {
  const stampOf = (response) =>
    documentOf(response).querySelector("script[data-stamp]")?.getAttribute("data-stamp");

  it.each(["app/views/say/more.tsx", "public/stylesheets/site.css"])(
    "is called for once %s is saved",
    async (file) => {
      const app = await appWith(site);
      const url = `/wheels/changes?since=${stampOf(await app.get("/say"))}`;
      expect((await app.get(url)).statusCode).toBe(204);
      await app.write({ [file]: "" });
      expect((await app.get(url)).statusCode).toBe(200);
    },
  );

  it("is offered by an error page too, but never repeats a POST, and can be turned off", async () => {
    const app = await appWith(site);
    expect(stampOf(await app.post("/say/slow"))).toBeUndefined();
    await app.write({ "app/config/settings.ts": "const = ;" });
    expect(stampOf(await app.get("/say"))).toEqual(expect.any(String));
    await app.write(settingsFile({ refreshBrowser: false }));
    expect(stampOf(await app.get("/say"))).toBeUndefined();
  });
});

describe("queries", () => {
  const harbour = {
    ...site,
    ...migration(
      "1_harbour",
      `await db.schema.createTable("docks", (table) => table.increments());
      await db.schema.createTable("boats", (table) => { table.increments(); table.integer("dock_id"); });
      await db("docks").insert([{ id: 1 }, { id: 2 }, { id: 3 }]);
      await db("boats").insert([1, 2, 3].map((dock_id) => ({ dock_id })));`,
    ),
    "app/models/Boat.ts": `import { Model } from "ts-wheels";\nexport class Boat extends Model { static init() { this.belongsTo("dock"); } }`,
    ...controller(
      "Boats",
      `async loop() {
        const boats = await Boat.findAll();
        for (const boat of boats) await boat.findDock();
      }
      async joined() { await Boat.findAll({ include: "dock" }); await Boat.findAll({ include: "dock" }); }`,
      'import { Boat } from "../models/Boat";',
    ),
    ...page("boats/loop", ""),
    ...page("boats/joined", ""),
  };

  it.each(databaseKinds)(
    "on %s are listed with their lines, each request's by themselves, and a loop is told its cure",
    async (kind) => {
      const app = await appWith(harbour, { env: { DATABASE_URL: await scratchUrl(kind) } });
      const [loop, joined] = await Promise.all([app.get("/boats/loop"), app.get("/boats/joined")]);
      expect(textsOf(loop, "li")).toEqual([
        expect.stringMatching(/^[\d.]+\smsselect .*boats.*app\/controllers\/Boats.ts:6$/i),
        ...Array(3).fill(expect.stringMatching(/docks.*Boats.ts:7$/)),
      ]);
      expect(footerOf(loop).Warnings).toBe(
        'One query ran 3 times from app/controllers/Boats.ts:7 (N+1). Add include: "dock" to the finder that loads the Boat records.',
      );
      expect(footerOf(joined).Warnings).toBeUndefined();
      expect(footerOf(joined)["Cache Hits"]).toMatch(/^query × \d/);
    },
  );

  it("give no warning without warnOnRepeatedQueries", async () => {
    const app = await appWith({ ...harbour, ...settingsFile({ warnOnRepeatedQueries: false }) });
    expect(Object.keys(footerOf(await app.get("/boats/loop")))[0]).toBe("Application");
  });

  it.each([
    [true, "id"],
    [false, "id,name"],
  ])("see a changed table, with cacheDatabaseSchema %s, as %s", async (cacheDatabaseSchema, columns) => {
    const docks = controller(
      "Docks",
      `index() { return this.renderText(wheels.model("dock").columnNames().join()); }`,
    );
    const app = await appWith(
      { ...harbour, ...docks, ...settingsFile({ cacheDatabaseSchema }) },
      { env: { WHEELS_ENV: "development" } },
    );
    await app.get("/docks");
    await app.write(
      migration("2_name", `await db.schema.alterTable("docks", (table) => table.string("name"));`),
    );
    await app.migrate();
    expect((await app.get("/docks")).body).toBe(columns);
  });
});
