import { describe, expect, it } from "vitest";
import { version } from "../../framework/support/packages/version.ts";
import { appWith } from "../support/app.ts";
import { controller, eventFile, layoutFile, migration, page, settingsFile } from "../support/sources.ts";
import { unmetTypeExpectations } from "../support/typecheck.ts";
import { zipped } from "./packing.ts";

const site = {
  ...controller(
    "Say",
    `index() { return { text: wheels.pluginNames() + ":" + (this.word?.() ?? "silent") }; }`,
  ),
  ...page("say/index", "<p>{props.text}</p>"),
  ...layoutFile("layout", "<body><h.ContentForLayout /></body>"),
};
const speaks = `mixin: { controller: { word: () => "hi" } }`;

it.each([
  [true, "<p>Fits,Old:hi</p>", "The Old plugin may not work"],
  [false, "<p>Fits:silent</p>", "The Old plugin was not loaded"],
])(
  "with loadIncompatiblePlugins %s, a plugin for another version gives %s and a warning",
  async (loadIncompatiblePlugins, text, warning) => {
    const app = await appWith({
      ...site,
      ...settingsFile({ loadIncompatiblePlugins }),
      ...zipped("Old-1.0", `version: ["0.0.1"], ${speaks}`),
      ...zipped("Fits-1.0", `version: ["0.0.1", "${version}"]`),
    });
    const { body } = await app.get("/say");
    expect(body).toContain(text);
    expect(body).toContain(warning);
    expect(body).not.toContain("The Fits plugin");
  },
);

it("warns of a missing dependency", async () => {
  const app = await appWith({
    ...site,
    ...zipped("Needy-1.0", `dependency: ["there", "Gone"]`),
    ...zipped("There-1.0"),
  });
  expect((await app.get("/say")).body.match(/The \w+ plugin needs the \w+/g)).toEqual([
    "The Needy plugin needs the Gone",
  ]);
});

it("does not start with two plugins that share a name, whatever their targets", async () => {
  await expect(
    appWith({ ...zipped("One-1.0", speaks), ...zipped("Two-1.0", "mixin: { model: { word() {} } }") }),
  ).rejects.toMatchObject({
    code: "Wheels.IncompatiblePlugin",
    message: "Two is incompatible with a previously installed plugin.",
    suggestion: expect.stringContaining("One define `word`"),
  });
});

it("adds nothing outside its environments, though it loads", async () => {
  const app = await appWith({ ...site, ...zipped("Word-1.0", `environment: ["development"], ${speaks}`) });
  expect((await app.get("/say")).body).toContain("<p>Word:silent</p>");
  expect((await app.get("/say?reload=development")).body).toContain("<p>Word:hi</p>");
});

it("adds a function only to the target that it is listed under", async () => {
  const app = await appWith({ ...site, ...zipped("Word-1.0", `mixin: { view: { word: () => "hi" } }`) });
  expect((await app.get("/say")).body).toContain("<p>Word:silent</p>");
});

it.each([
  ["mixin: { modle: {} }", "Did you mean `model`?"],
  ['environment: ["prodution"]', "Did you mean `production`?"],
  ['version: "1.0"', "Make it an array."],
  ["mixin: { view: { size: 3 } }", "Make it a function."],
  ["mixin: { model: { init() {} } }", "Give it another name."],
])("refuses the definition %s", async (members, suggestion) => {
  await expect(appWith(zipped("Odd-1.0", members))).rejects.toMatchObject({
    code: "Wheels.InvalidPlugin",
    suggestion,
  });
});

it("runs its events before the application's", async () => {
  const app = await appWith({
    ...site,
    ...zipped(
      "Early-1.0",
      `events: { onRequestStart: ({ reply }) => void reply.header("x-trail", "plugin") }`,
    ),
    ...eventFile(
      "onRequestStart",
      `({ reply }) => void reply.header("x-trail", reply.getHeader("x-trail") + ", app")`,
    ),
  });
  expect((await app.get("/say")).headers["x-trail"]).toBe("plugin, app");
});

describe("an override", () => {
  const overrides = `mixin: {
    controller: {
      renderText(text, options): import("ts-wheels").Responded { return this.core.renderText(this.wrapped(text), options); },
      wrapped(text: string) { return "[" + text + "]"; },
      twice(text: string) { return this.wrapped(this.wrapped(text)); },
    },
    model: { isNew() { return !this.core.isNew(); } },
    modelClass: { columnNames() { return [...this.core.columnNames(), "more"]; } },
  }`;
  const files = {
    ...zipped("Wrap-1.0", overrides),
    ...migration(
      "1_boats",
      `await db.schema.createTable("boats", (table) => { table.increments(); table.string("name"); });`,
    ),
    "app/controllers/Controller.ts": `import { Controller as Wheels, type ControllerName } from "ts-wheels";
      export class Controller<Name extends ControllerName> extends Wheels<Name> {
        override renderText(text: string) { return super.renderText("(" + text + ")"); }
      }`,
    "app/controllers/Say.ts": `import { model } from "ts-wheels";
      import { Controller } from "./Controller";
      export class Say extends Controller<"say"> {
        index() { return this.renderText(this.twice("a") + model("boat").columnNames()); }
      }`,
  };

  it("comes between the application's own method and the built-in, and is checked against that", async () => {
    const app = await appWith({
      ...files,
      "app/wrong.ts": `import { plugin } from "ts-wheels";
        // error: 'number' is not assignable to type 'boolean'
        plugin({ name: "Wrong", mixin: { controller: { isGet: () => 1 } } });`,
    });
    for (let reloads = 0; reloads < 2; reloads++)
      expect((await app.get("/say?reload=true")).body).toBe("[([[a]]id,name,more)]");
    expect(await unmetTypeExpectations(app.root)).toEqual([]);
  });
});

describe("its page", () => {
  const files = { ...site, ...zipped("Word-1.2", `page: () => <p>About words</p>, ${speaks}`) };
  const urls = ["/wheels/plugins/Word", "/?controller=wheels&action=wheels&view=plugins&name=word"];

  it("is linked from the footer, and has Wheels' own URL too", async () => {
    const app = await appWith(files);
    expect((await app.get("/say")).body).toContain(`<a href="${urls[0]}">Word</a>`);
    for (const url of urls) expect((await app.get(url)).body).toMatch(/Word-1\.2\.zip.*<p>About words<\/p>/);
    for (const url of ["/wheels/plugins/nope", "/?controller=wheels&action=wheels&view=../../package"])
      expect((await app.get(url)).statusCode).toBe(404);
  });

  it("is not there in production", async () => {
    const app = await appWith(files, { env: { WHEELS_ENV: "production" } });
    expect((await app.get("/say")).body).toContain("Word:hi");
    for (const url of urls) expect((await app.get(url)).statusCode).toBe(404);
  });
});
