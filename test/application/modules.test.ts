import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { build } from "../../framework/compiler/build.ts";
import { appWith, serve } from "../support/app.ts";
import { createProject } from "../support/project.ts";
import { controller } from "../support/sources.ts";
import { CASES, installPackages, moduleFiles } from "./module-fixtures.ts";

const tsconfig = (compilerOptions, more = {}) => ({
  "tsconfig.json": JSON.stringify({ compilerOptions, ...more }),
});
const saying = (value, imports = "") =>
  controller("Say", `async index() { return this.renderText(JSON.stringify(${value})); }`, imports);

describe.each(["design", "production"])("in %s", (WHEELS_ENV) => {
  const env = { WHEELS_ENV };
  let project, app;
  beforeAll(async () => {
    project = await createProject({
      ...moduleFiles,
      "shared/Base.ts": `import { Controller } from "ts-wheels";
        export class Base extends Controller<"heirs"> { inherited() { return this.renderText("inherited"); } }`,
      "app/controllers/Heirs.ts": 'import { Base } from "~shared/Base"; export class Heirs extends Base {}',
      "app/lib/old.cts": 'import twice = require("classic"); export = twice(4);',
      ...saying(
        '[old, import.meta.resolve("classic").endsWith("/classic/index.js"), shout.default("a")]',
        'import old from "../lib/old.cjs"; import shout from "transpiled";',
      ),
    });
    await installPackages(project.root);
    if (WHEELS_ENV === "production") build(project.root);
    app = await serve(project.root, { env });
  });
  afterAll(async () => {
    await app?.close();
    await project.remove();
  });

  it.each(Object.keys(CASES))("loads what the compiler accepts: %s", async (name) => {
    expect((await app.get(`/${name}`)).body).toBe(JSON.stringify(CASES[name]?.gives));
  });

  it("finds the actions of a base class that is imported by an alias", async () => {
    expect((await app.get("/heirs/inherited")).body).toBe("inherited");
  });

  it("has `require`, `import.meta.resolve`, and a default export where Node puts it", async () => {
    expect((await app.get("/say")).body).toBe('[8,true,"A"]');
  });

  it("honours the options for decorators and class fields", async () => {
    const own = await appWith(
      {
        ...tsconfig({ experimentalDecorators: true, useDefineForClassFields: false }),
        ...saying(
          "[marked, Object.keys(new Thing())]",
          `const marked: string[] = [];
           const mark = (target: object, name: string) => void marked.push(target.constructor.name + "." + name);
           class Thing { @mark size?: number; @mark grow() {} }`,
        ),
      },
      { env },
    );
    expect((await own.get("/say")).body).toBe('[["Thing.size","Thing.grow"],[]]');
  });
});

it("takes up a saved tsconfig.json, and a saved file outside app/", async () => {
  const app = await appWith({
    ...tsconfig({ paths: { word: ["./one.ts"] } }),
    "one.ts": "export default 1;",
    "two.ts": "export default 2;",
    ...saying("word", 'import word from "word";'),
  });
  expect((await app.get("/say")).body).toBe("1");
  await app.write(tsconfig({ paths: { word: ["./two.ts"] } }));
  expect((await app.get("/say")).body).toBe("2");
  await app.write({ "two.ts": '\nthrow new Error("Oops");' });
  expect((await app.get("/say")).body).toContain("two.ts:2");
});

it("gives a CommonJS package's whole exports as the default under `nodenext`, as the compiler does", async () => {
  const app = await appWith({
    ...tsconfig({ module: "NodeNext" }),
    ...saying("all.level", 'import all from "transpiled";'),
  });
  await installPackages(app.root);
  expect((await app.get("/say")).body).toBe("9");
});

it("names the file that imports an awaiting package at its top", async () => {
  const app = await appWith(saying("ready", 'import { ready } from "awaiting";'));
  await installPackages(app.root);
  const { body } = await app.get("/say");
  expect(body).toMatch(/app\/controllers\/Say.ts imports .*awaiting.*top level/);
});

it("runs with a tsconfig.json that is half written", async () => {
  const app = await appWith({ "tsconfig.json": '{ "compilerOptions": ', ...saying("1") });
  expect((await app.get("/say")).body).toBe("1");
});

it("builds without the base of tsconfig.json, which `npm ci --omit=dev` may leave out", async () => {
  const project = await createProject({
    ...tsconfig({ paths: { word: ["./one.ts"] } }, { extends: "@tsconfig/strictest" }),
    "one.ts": "export default 1;",
    ...saying("word", 'import word from "word";'),
  });
  onTestFinished(project.remove);
  build(project.root);
  const app = await serve(project.root, { env: { WHEELS_ENV: "production" } });
  onTestFinished(app.close);
  expect((await app.get("/say")).body).toBe("1");
});
