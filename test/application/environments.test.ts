import { describe, expect, it, onTestFinished, vi } from "vitest";
import { build } from "../../framework/compiler/build.ts";
import { appWith } from "../support/app.ts";
import { controller, layoutFile, page, routesFile, settingsFile } from "../support/sources.ts";

const CODE = [
  "cacheDatabaseSchema",
  "cacheFileChecking",
  "cacheImages",
  "cacheModelInitialization",
  "cacheControllerInitialization",
  "cacheRoutes",
];
const OUTPUT = ["cacheActions", "cachePages", "cachePartials", "cacheQueries"];
const SWITCHES = [...CODE, ...OUTPUT, "showDebugInformation", "showErrorInformation", "sendEmailOnError"];

const site = {
  ...controller(
    "Say",
    `static init() { this.caches({ actions: ["count"] }); }
    count() { return this.renderText(String(++count)); }
    fail() { throw new Error("Oops"); }
    switches() { return this.renderText(JSON.stringify(${JSON.stringify(SWITCHES)}.filter((name) => wheels.get(name)))); }`,
    "let count = 0;",
  ),
  ...page("say/index", "first"),
  ...layoutFile("layout", "<body><h.ContentForLayout /></body>"),
};

it.each([
  ["design", ["showDebugInformation", "showErrorInformation"]],
  ["development", [...CODE, "showDebugInformation", "showErrorInformation"]],
  ["testing", [...CODE, ...OUTPUT, "showErrorInformation"]],
  ["maintenance", [...CODE, ...OUTPUT, "showErrorInformation"]],
  ["production", [...CODE, ...OUTPUT, "sendEmailOnError"]],
])("%s turns on %j, and acts on them", async (WHEELS_ENV, expected) => {
  const app = await appWith(
    { ...site, ...settingsFile({ ipExceptions: ["127.0.0.1"] }) },
    { env: { WHEELS_ENV } },
  );
  const body = async (url) => (await app.get(url)).body;
  expect(JSON.parse(await body("/say/switches"))).toEqual(expected);

  await app.write(page("say/index", "second"));
  const seen = {
    cacheFileChecking: (await body("/say")).includes("first"),
    cacheActions: (await body("/say/count")) === (await body("/say/count")),
    showDebugInformation: (await body("/say")).includes("wheels-debug-area"),
    showErrorInformation: (await body("/say/fail")).includes("Oops"),
  };
  expect(seen).toEqual(Object.fromEntries(Object.keys(seen).map((name) => [name, expected.includes(name)])));
});

describe("in development, turning off", () => {
  const version = (word) => ({
    ...routesFile(`map.addRoute({ name: "probe", pattern: "${word}", controller: "say", action: "index" });`),
    "app/models/word.ts": `export const word = "${word}";`,
    ...controller(
      "Say",
      `index() { return { words: [word, "${word}", this.URLFor({ route: "probe" }).slice(1)] }; }`,
      'import { word } from "../models/word";',
    ),
    ...page("say/index", `{[...props.words, "${word}"].join()}`),
  });

  it.each([
    ["cacheModelInitialization", "new,old,old,old"],
    ["cacheControllerInitialization", "old,new,old,old"],
    ["cacheRoutes", "old,old,new,old"],
    ["cacheFileChecking", "old,old,old,new"],
  ])("%s shows saved files of its kind, and no others", async (setting, expected) => {
    const app = await appWith(
      { ...version("old"), ...settingsFile({ [setting]: false }) },
      { env: { WHEELS_ENV: "development" } },
    );
    await app.write(version("new"));
    expect((await app.get("/say")).body).toBe(expected);
  });
});

it("keeps a cached action for defaultCacheTime", async () => {
  const app = await appWith(
    { ...site, ...settingsFile({ defaultCacheTime: 2 }) },
    { env: { WHEELS_ENV: "testing" } },
  );
  vi.useFakeTimers({ toFake: ["Date", "performance"] });
  onTestFinished(() => void vi.useRealTimers());
  const counts: string[] = [];
  for (const seconds of [0, 110, 20]) {
    vi.advanceTimersByTime(seconds * 1000);
    counts.push((await app.get("/say/count")).body);
  }
  expect(counts).toEqual(["1", "1", "2"]);
});

it("reloads the latest build in production, not the source", async () => {
  const app = await appWith(
    { ...site, ...settingsFile({ reloadPassword: "pw" }) },
    { env: { WHEELS_ENV: "production" } },
  );
  await app.write(page("say/index", "second"));
  expect((await app.get("/say?reload=true&password=pw")).body).toContain("first");
  build(app.root);
  expect((await app.get("/say?reload=true&password=pw")).body).toContain("second");
});
