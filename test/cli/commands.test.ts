import { afterAll, beforeAll, expect, test } from "vitest";
import { routesFile } from "../support/sources.ts";
import { newApplication } from "./application.ts";

let app;
beforeAll(async () => {
  app = await newApplication();
  await app.wheels("generate model post title:string:required");
  await app.wheels("db migrate");
});
afterAll(() => app.remove());

const seed = (body) => ({
  "app/db/seed.ts": `import { Post } from "../models/Post";\nexport default async function seed() {\n${body}\n}`,
});

test("seeds all or nothing, and the console sees the result", async () => {
  expect(await app.attempt("db seed")).toEqual({
    failed: true,
    output: expect.stringContaining("no app/db/seed.ts"),
  });
  await app.write(seed('await Post.create({ title: "Lost" }); throw new Error("Halfway");'));
  expect(await app.attempt("db seed")).toEqual({
    failed: true,
    output: expect.stringMatching(/Halfway.*seed\.ts:3/s),
  });
  await app.write(seed('await Post.create({ title: "Kept" });'));
  await app.wheels("db seed");

  const lines = [
    "const posts = await Post.findAll({ where: { id: gt(0) } })",
    "posts.map((post) => post.title)",
    "nope",
    'await model("post").count()',
  ];
  expect(await app.console(lines.join("\n"))).toMatch(/\[ 'Kept' \]\n.*nope is not defined.*\n1\n$/s);
});

test("lists routes in the order they are tried", async () => {
  await app.write(routesFile('map.resources("posts");'));
  const rows = (await app.wheels("routes")).split("\n").map((row) => row.trim().split(/ {2,}/));
  expect(rows[0]).toEqual(["Name", "Method", "Path", "Action"]);
  expect(rows).toContainEqual(["post", "DELETE", expect.stringContaining("/posts/[key]"), "posts#delete"]);
  expect((await app.wheels("routes #delete")).trim().split("\n")).toHaveLength(2);
});

test("refuses a number of steps that is none", async () => {
  expect(await app.attempt("db rollback --steps 0")).toEqual({
    failed: true,
    output: expect.stringContaining("above zero"),
  });
});

test("asks for a build in production, and keeps the last one when the next fails", async () => {
  const production = { NODE_ENV: "production" };
  expect(await app.attempt("db status", production)).toEqual({
    failed: true,
    output: expect.stringContaining("npx wheels build"),
  });
  await app.wheels("build");
  await app.write({ "app/broken.ts": "\nconst = 1;" });
  expect(await app.attempt("build")).toEqual({
    failed: true,
    output: expect.stringMatching(/line 2 of .*broken\.ts/),
  });
  expect(await app.wheels("db status", production)).toMatch(/^applied .*create_posts/);
  expect(JSON.parse(await app.read("dist/app/models/Post.ts.cjs.map")).sources).toEqual([
    "../../../app/models/Post.ts",
  ]);
});

test("has help for every command, and a line for it in the manual", async () => {
  const manual = await app.read("node_modules/ts-wheels/docs/commands.md");
  const commandsOf = async (parent) =>
    [...(await app.wheels(`${parent}--help`)).split("Commands:")[1].matchAll(/^ {2}(?!help)(\w+)/gm)].map(
      ([, name]) => parent + name,
    );
  const commands = (await Promise.all(["", "generate ", "db "].map(commandsOf))).flat();
  expect(commands).toEqual(expect.arrayContaining(["new", "generate auth", "db seed", "build"]));
  expect(commands.filter((command) => !manual.includes(`wheels ${command}`))).toEqual([]);
});
