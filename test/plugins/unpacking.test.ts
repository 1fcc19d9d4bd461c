import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { appWith, startApp } from "../support/app.ts";
import { controller, settingsFile } from "../support/sources.ts";
import { filesIn, pluginSource, zip, zipped } from "./packing.ts";

const saying = (word) => `mixin: { controller: { word: () => "${word}" } }`;
const say = controller("Say", `index() { return this.renderText(this.word?.() ?? "no plugin"); }`);
const INDEX = "app/plugins/word/index.tsx";
const reloaded = async (app) => (await app.get("/say?reload=true")).body;

it("takes the highest version, by number, and drops the files of the one before", async () => {
  const app = await appWith({ ...say, ...zipped("Word-0.9", saying("old"), { "lib/old.ts": "" }) });
  expect((await app.get("/say")).body).toBe("old");
  await app.write(zipped("Word-0.10", saying("new")));
  expect(await reloaded(app)).toBe("new");
  expect(existsSync(join(app.root, "app/plugins/word/lib"))).toBe(false);
});

it("reads a zip that wraps its files in a folder", async () => {
  const files = { "word/index.ts": pluginSource("Word", saying("hi")), "__MACOSX/word/._index.ts": "?" };
  const app = await appWith({ ...say, "app/plugins/Word-1.zip": zip(files) });
  expect((await app.get("/say")).body).toBe("hi");
});

it("erases what it unpacked once the zip is gone, and nothing else", async () => {
  const own = { "app/plugins/notes/todo.txt": "mine", "app/plugins/word/mine.txt": "mine" };
  const app = await appWith({ ...say, ...zipped("Word-1.0", saying("hi")), ...zipped("Other-1.0") });
  await app.write(own);
  for (const name of ["Word", "Other"]) await rm(join(app.root, `app/plugins/${name}-1.0.zip`));
  expect(await reloaded(app)).toBe("no plugin");
  expect(Object.keys(await filesIn(join(app.root, "app/plugins")))).toEqual([
    "notes/todo.txt",
    "word/mine.txt",
  ]);
  expect(existsSync(join(app.root, "app/plugins/other"))).toBe(false);
});

it.each([
  [true, "zipped"],
  [false, "edited"],
])("with overwritePlugins %s, a reload gives the %s file", async (overwritePlugins, word) => {
  const app = await appWith({
    ...say,
    ...settingsFile({ overwritePlugins }),
    ...zipped("Word-1.0", saying("zipped")),
  });
  await app.write({ [INDEX]: pluginSource("Word", saying("edited")) });
  expect(await reloaded(app)).toBe(word);
});

it("never overwrites a plugin's own source with its zip", async () => {
  const app = await appWith({
    ...say,
    [INDEX]: pluginSource("Word", saying("source")),
    ...zipped("Word-1.0", saying("zipped")),
  });
  expect(await reloaded(app)).toBe("source");
});

describe("a bad zip", async () => {
  const index = { "index.ts": pluginSource("Bad") };
  const flipped = zip(index, { level: 0 });
  flipped[flipped.indexOf("import")] ^= 1;
  const understated = zip({ ...index, big: "a".repeat(100_000) });
  understated.writeUInt32LE(10, understated.lastIndexOf("PK\x01\x02") + 24);

  const app = await startApp({ files: { ...say, ...zipped("Word-1.0", saying("serving")) } });
  afterAll(app.close);
  // These would be unpacked, were it not for the bad one.
  await app.write({ ...zipped("Aaa-1.0"), ...zipped("Word-2.0", saying("newer")) });

  it.each([
    ["not a readable zip", Buffer.from("This is no zip.")],
    ["not a readable zip", Buffer.alloc(0)],
    ["not a readable zip", zip(index).subarray(0, 60)],
    ["is damaged", flipped],
    ["is damaged", understated],
    ["larger than 5 MB", zip({ ...index, noise: randomBytes(6_000_000) }, { level: 0 })],
    ["unpacks to more than 20 MB", zip({ ...index, zeros: Buffer.alloc(22_000_000) }, { level: 1 })],
    [
      "more than 2000 entries",
      zip(Object.fromEntries(Array.from({ length: 2001 }, (_, name) => [name, ""]))),
    ],
    ["outside its folder", zip({ ...index, "../../config/settings.ts": "" })],
    ["outside its folder", zip({ ...index, "lib/../../escaped.ts": "" })],
    ["outside its folder", zip({ ...index, "..\\escaped.ts": "" })],
    ["outside its folder", zip({ ...index, [join(app.root, "escaped.ts")]: "" })],
    ["both a file and a folder", zip({ ...index, lib: "", "lib/a.ts": "" })],
    ["has no `index.ts`", zip({ "Bad.cfc": "" })],
  ])("that is refused as %j touches nothing (%#)", async (problem, bytes) => {
    await app.write({ "app/plugins/Bad-1.0.zip": bytes });
    const contents = async () =>
      Object.entries(await filesIn(app.root)).map(([path, content]) => [path, content.toString("base64")]);
    const before = await contents();
    const { message } = (await app.get("/say?reload=true", { accept: "application/json" })).json();
    expect(message).toContain("`Bad-1.0.zip` was refused");
    expect(message).toContain(problem);
    expect(await contents()).toEqual(before);
    expect((await app.get("/say")).body).toBe("serving");
  });

  it("stops start-up, as does one with no version in its name", async () => {
    await expect(appWith({ "app/plugins/Bad-1.0.zip": "?" })).rejects.toThrow("`Bad-1.0.zip` was refused");
    await expect(appWith({ "app/plugins/Bad (1).zip": zip(index) })).rejects.toThrow("Bad (1).zip");
  });
});
