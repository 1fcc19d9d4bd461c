import { rm } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from "vitest";
import { CASES, installPackages, moduleFiles } from "../application/module-fixtures.ts";
import { controller, migration } from "../support/sources.ts";
import { newApplication } from "./application.ts";

vi.setConfig({ testTimeout: 120_000 });

const browserOnly = { "app/lib/menu.js": 'import "./menu.css"; document.title = "Menu";' };
const testFile = (body) => ({
  "test/home.test.ts": `import { testApp } from "ts-wheels/testing";
    import { expect, test } from "vitest";
    const app = testApp();
    ${body}`,
});

let app;
beforeAll(async () => {
  app = await newApplication();
  await app.write({ ...moduleFiles, ...browserOnly });
  await installPackages(app.root);
});
afterAll(() => app.remove());

it("passes the check with every kind of import", async () => {
  expect(await app.wheels("check")).toBe("No type errors.\n");
});

it("loads each of them in tests, sharing its modules with them", async () => {
  await app.write({
    "app/lib/counter.ts": "export let count = 0; export const raise = () => count++;",
    "app/views/counts/index.tsx": `import { view } from "ts-wheels"; import { count } from "@/lib/counter";
      export default view("counts/index", () => <p>Count {count}</p>);`,
    "app/lib/clock.ts": 'export const now = () => "real";',
    "app/miscellaneous/clock.ts": `import { zone } from "@/lib/zone";
      export default async (fastify) => void fastify.get("/clock", async () => zone);`,
    "app/lib/zone.ts": 'export const zone = "real";',
    "app/models/Note.ts": `import { Model } from "./Model"; import { now } from "@/lib/clock";
      const noted = (_: unknown, __: ClassMethodDecoratorContext) => {};
      export class Note extends Model { @noted async copy() { return Note.create({ text: now() }); } }`,
    ...migration(
      "1_notes",
      'await db.schema.createTable("notes", (t) => { t.increments(); t.text("text"); });',
    ),
    ...testFile(`
      import { vi } from "vitest";
      import { Note } from "@/models/Note";
      vi.mock("@/lib/clock", () => ({ now: () => "mocked" }));
      test("mocks", async () => expect(await Note.new().copy()).toMatchObject({ id: 1, text: "mocked" }));
      vi.mock("@/lib/zone", () => ({ zone: "mocked" }));
      test("mocks for Fastify", async () => expect((await app.visitor().get("/clock")).body).toBe("mocked"));
      import { raise } from "@/lib/counter";
      import { Decorated } from "../app/lib/decorated";
      test.each(Object.entries(${JSON.stringify(CASES)}))("%s", async (name, { gives }) => {
        expect((await app.visitor().get("/" + name)).body).toBe(JSON.stringify(gives));
      });
      test("shares", async () => {
        raise();
        expect((await app.visitor().get("/counts")).text).toContain("Count 1");
        expect(new Decorated().size()).toBe(8);
      });`),
  });
  onTestFinished(() => rm(join(app.root, "app/models/Note.ts")));
  onTestFinished(() => rm(join(app.root, "app/miscellaneous/clock.ts")));
  const output = await app.runTests();
  expect(output).toContain(`${Object.keys(CASES).length + 3} passed`);
  expect(output).not.toContain("Vitest could not load");
});

it("tests an application that has no vitest.config.ts, and fails only where a broken file is used", async () => {
  await rm(join(app.root, "vitest.config.ts"), { force: true });
  await app.write({
    ...controller("Menus", "index() {}", 'import "../lib/title";'),
    "app/lib/title.js": 'document.title = "Menu";',
    ...testFile(`test("both", async () => {
      expect((await app.visitor().get("/alias")).status).toBe(200);
      expect((await app.visitor().get("/menus")).status).toBe(500);
    });`),
  });
  onTestFinished(() => rm(join(app.root, "app/controllers/Menus.ts")));
  const output = await app.runTests();
  expect(output).toMatch(/Vitest could not load app\/controllers\/Alias.ts.*ts-wheels\/vitest/s);
  expect(output).toContain("app/lib/title.js:1");
});

it("only warns of what production can start without", async () => {
  await app.write({
    "app/db/seed.ts": 'import "faker"; export default () => {};',
    ...controller("Charts", 'async index() { await import("optional"); }'),
  });
  const output = await app.wheels("build");
  await app.write({ "app/db/seed.ts": "export default () => {};" });
  await rm(join(app.root, "app/controllers/Charts.ts"));
  expect(output).toContain("Warning: app/db/seed.ts imports `faker`, which cannot be found.");
  expect(output).toContain("Warning: app/controllers/Charts.ts imports `optional`");
});

it("refuses what the compiler accepts and cannot load, and keeps the last build", async () => {
  await app.wheels("build");
  const manifest = await app.read("dist/app/manifest.json");
  await app.write({
    "app/lib/ambient.d.ts": 'declare module "*.css"; declare module "typed" { export const typed: 1; }',
    "app/lib/style.css": "p { color: red }",
    "app/lib/loaded.ts": `import "./style.css"; export { typed } from "typed"; export { ready } from "awaiting";`,
    ...controller("Broken", "", 'import "../lib/loaded";'),
  });
  for (const command of ["check", "build"]) {
    const { failed, output } = await app.attempt(command);
    expect(failed).toBe(true);
    expect(output).not.toContain("error TS");
    expect(output).toMatch(/app\/lib\/loaded.ts imports `.\/style.css`.*public\//s);
    expect(output).toMatch(/app\/lib\/loaded.ts imports `typed`.*install the package/s);
    expect(output).toMatch(/app\/lib\/loaded.ts imports `awaiting`.*await import\("awaiting"\)/s);
  }
  expect(await app.read("dist/app/manifest.json")).toBe(manifest);
});
