import { join } from "node:path";
import { pathToFileURL } from "node:url";
import cookie from "@fastify/cookie";
import formbody from "@fastify/formbody";
import multipart from "@fastify/multipart";
import Fastify from "fastify";
import { describe, expect, it, onTestFinished } from "vitest";
import { wheels } from "../../framework/server.ts";
import { appWith, serve } from "../support/app.ts";
import { createProject } from "../support/project.ts";
import { controller, page, settingsFile } from "../support/sources.ts";

async function project(files) {
  const created = await createProject(files);
  onTestFinished(created.remove);
  return created;
}

it("shares a server with other routes and parsers, and with a second application", async () => {
  const echo = controller(
    "Echo",
    `index() { return this.renderText(this.URLFor({ key: 7 }) + " " + this.param("a[b]")); }`,
  );
  const [shop, blog] = [
    await project(echo),
    await project({ ...echo, ...settingsFile({ obfuscateUrls: true }) }),
  ];
  const fastify = Fastify().register(formbody).register(cookie).register(multipart);
  onTestFinished(() => fastify.close());
  fastify.get("/", () => "host");
  for (const [prefix, { root }] of [
    ["/shop", shop],
    ["/blog", blog],
  ] as const) {
    fastify.register(wheels(pathToFileURL(join(root, "app/server.js"))), { prefix, env: {} });
  }

  const post = (url) =>
    fastify.inject({
      method: "POST",
      url,
      payload: "a[b]=c",
      headers: { "content-type": "application/x-www-form-urlencoded" },
    });
  expect((await post("/shop/echo")).body).toBe("/shop/echo/index/7 c");
  expect((await post("/blog/echo")).body).toBe("/blog/echo/index/a11dc c");
  expect((await fastify.inject("/")).body).toBe("host");
  for (const url of ["/shop", "/shop/", "/shop?a=1"])
    expect((await fastify.inject(url)).body).toContain("Congratulations!");
});

it("runs the plugins in app/miscellaneous outside the framework", async () => {
  const app = await appWith({
    "app/miscellaneous/hook.ts": `export default async (fastify) => { fastify.post("/hook", async (request) => request.body); };`,
  });
  const response = await app.send({
    method: "POST",
    url: "/hook",
    payload: { a: 1 },
    headers: { "sec-fetch-site": "cross-site" },
  });
  expect(response.json()).toEqual({ a: 1 });
});

it.each(["design", "production"])("imports packages, JSON and Node's modules in %s", async (WHEELS_ENV) => {
  const imports = `import path, { basename } from "node:path";
    import { h } from "preact";
    import { Model } from "objection";
    import data from "../data.json";
    import { word } from "#lib";`;
  const action = `async index() {
    const late = await import("../lib");
    return this.renderText([path.sep, basename(import.meta.filename), typeof h, wheels.Model.prototype instanceof Model, data.n, word, late.word].join());
  }`;
  const files = {
    "package.json": JSON.stringify({ type: "module", imports: { "#lib": "./app/lib/index.ts" } }),
    "app/data.json": '\uFEFF{ "n": 1 }',
    "app/lib/index.ts": 'export const word = "w";',
    ...controller("Use", action, imports),
  };
  expect((await (await appWith(files, { env: { WHEELS_ENV } })).get("/use")).body).toBe(
    "/,Use.ts,function,true,1,w,w",
  );
});

it("names an import that cannot be found", async () => {
  const app = await appWith(
    controller("Use", "index() { missing(); }", 'import { missing } from "../nowhere";'),
  );
  expect((await app.get("/use")).body).toContain("app/controllers/Use.ts imports <code>../nowhere</code>");
});

describe("public files", () => {
  const files = {
    "public/stylesheets/site.css": "a {}",
    "public/robots.txt": "robots",
    "public/images/.secret": "hidden",
    "public/.well-known/security.txt": "contact",
    ".env": "A=1",
    ...page("images/index", `<h.StyleSheetLinkTag source="site" />`),
  };

  it("are served, and leave other paths to the routes", async () => {
    const app = await appWith(files, { prefix: "/shop" });
    expect(await app.get("/shop/stylesheets/site.css")).toMatchObject({
      body: "a {}",
      headers: { "content-type": "text/css; charset=utf-8" },
    });
    expect((await app.get("/shop/robots.txt")).body).toBe("robots");
    expect((await app.get("/shop/.well-known/security.txt")).body).toBe("contact");
    expect((await app.get("/shop/images")).body).toContain('href="/shop/stylesheets/site.css?v=');
    expect((await app.get("/shop/wheels/wheels.js")).body).toContain("addEventListener");
  });

  it.each([
    "/images/.secret",
    "/images/%2esecret",
    "/images/..%2f..%2f.env",
    "/images/..%2f..%2fpackage.json",
    "/stylesheets/",
    "/stylesheets/no.css",
    "/package.json",
  ])("do not include %s", async (url) => {
    expect((await (await appWith(files)).get(url)).statusCode).toBe(404);
  });

  it("are immutable in production under their hash, and only under it", async () => {
    const app = await appWith(files, { env: { WHEELS_ENV: "production" } });
    const url = /href="(.*?)"/.exec((await app.get("/images")).body)?.[1];
    expect((await app.get(url)).headers["cache-control"]).toContain("immutable");
    expect((await app.get("/stylesheets/site.css?v=old")).headers["cache-control"]).toBe("no-cache");
  });
});

describe("production", () => {
  it("says so when there is no build", async () => {
    const { root } = await project({});
    await expect(serve(root, { env: { NODE_ENV: "production" } })).rejects.toMatchObject({
      suggestion: "Run `npx wheels build` first.",
    });
  });

  it.each(["", "short"])("refuses to start with the secret %j", async (WHEELS_SECRET) => {
    await expect(appWith({}, { env: { WHEELS_ENV: "production", WHEELS_SECRET } })).rejects.toMatchObject({
      code: "Wheels.SecretMissing",
    });
  });

  it("logs an error with its TypeScript line, and shows none of it", async () => {
    const app = await appWith(controller("Say", "index(): void {\n  throw new Error('Oops');\n}"), {
      env: { WHEELS_ENV: "production" },
    });
    for (const accept of ["text/html", "application/json"]) {
      expect(await app.get("/say", { accept })).toMatchObject({
        statusCode: 500,
        body: expect.not.stringContaining("Oops"),
      });
    }
    expect(app.logs[0]).toMatchObject({
      msg: "Oops",
      err: { stack: expect.stringContaining("app/controllers/Say.ts:6:") },
    });
  });
});
