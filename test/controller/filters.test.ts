import { describe, expect, it } from "vitest";
import { appWith } from "../support/app.ts";
import { controller, page } from "../support/sources.ts";

/** A controller whose filters and actions note their names in the `x-trail` header. */
async function trailApp(init, members = "") {
  const note = (name) => `${name}() { this.note("${name}"); }`;
  const app = await appWith({
    ...controller(
      "Trail",
      `static init() { ${init} }
       private steps = [];
       private note(step) { this.steps.push(step); this.reply.header("x-trail", this.steps.join(" ")); }
       ${["one", "two", "three"].map((name) => `private async ${note(name)}`).join("\n")}
       a() { this.note("a"); return this.renderText("A"); }
       b() { this.note("b"); return this.renderText("B"); }
       ${members}`,
    ),
    ...page("trail/bare", "bare"),
  });
  return { ...app, trail: async (action) => (await app.get(`/trail/${action}`)).headers["x-trail"] };
}

describe("filters", () => {
  it("run in the order declared, also for a page with only a view", async () => {
    const app = await trailApp(`
      this.filters({ through: "three", type: "after" });
      this.filters({ through: ["one", "two"] });
      this.filters({ through: (c) => c.note("first"), placement: "prepend" });`);
    expect(await app.trail("a")).toBe("first one two a three");
    expect(await app.trail("bare")).toBe("first one two three");
  });

  it("keep to only and except, however the URL spells the action", async () => {
    const app = await trailApp(`
      this.filters({ through: "one", only: "a" });
      this.filters({ through: "two", except: ["a"] });
      this.filters({ through: "three", only: [] });`);
    expect([await app.trail("a"), await app.trail("A"), await app.trail("b")]).toEqual([
      "one a",
      "one a",
      "two b",
    ]);
  });

  it("apply where either list says so, when both are given", async () => {
    const app = await trailApp(`this.filters({ through: "one", only: "a", except: ["a", "b"] });`);
    expect([await app.trail("a"), await app.trail("b"), await app.trail("bare")]).toEqual([
      "one a",
      "b",
      "one",
    ]);
  });

  it("run after renderNothing, which does not stop its action", async () => {
    const app = await trailApp(
      `this.filters({ through: "one", type: "after" });`,
      `quiet() { this.renderNothing(); this.note("on"); }`,
    );
    expect(await app.get("/trail/quiet")).toMatchObject({ body: "", headers: { "x-trail": "on one" } });
  });

  it("stop at a render, but for the after filters", async () => {
    const app = await trailApp(`
      this.filters({ through: ["one", (c) => c.renderText("no", { status: 403 }), "two"] });
      this.filters({ through: "three", type: "after" });`);
    expect(await app.get("/trail/a")).toMatchObject({
      statusCode: 403,
      body: "no",
      headers: { "x-trail": "one three" },
    });
  });

  it("stop at a redirect altogether, and not at false", async () => {
    const app = await trailApp(`
      this.filters({ through: [() => false, "one", (c) => c.redirectTo({ action: "b" }), "two"] });
      this.filters({ through: "three", type: "after" });`);
    expect(await app.trail("a")).toBe("one");
  });

  it("can change or replace the response afterwards", async () => {
    const app = await trailApp(`
      this.filters({ through: (c) => { c.response.body += "!"; c.response.status = 202; }, type: "after", only: "bare" });
      this.filters({ through: (c) => c.renderText("instead"), type: "after", only: "a" });
      this.filters({ through: (c) => c.response, only: "b" });`);
    expect(await app.get("/trail/bare")).toMatchObject({ statusCode: 202, body: "bare!" });
    expect((await app.get("/trail/a")).body).toBe("instead");
    expect((await app.get("/trail/b")).body).toContain("Wheels.NoResponse");
  });

  it.each(["", "super.init();"])("of a base class run first and once, with %j in init", async (call) => {
    const app = await appWith({
      "app/controllers/Base.ts": `import { Controller } from "ts-wheels";
        export abstract class Base<Name> extends Controller<Name> {
          steps = [];
          static init() { this.filters({ through: (c) => c.steps.push("base") }); }
        }`,
      "app/controllers/Child.ts": `import { Base } from "./Base";
        let inits = 0;
        export class Child extends Base<"child"> {
          static init() { ${call} inits++; this.filters({ through: (c) => c.steps.push("child") }); }
          index() { return this.renderText(this.steps.join(" ") + " " + inits); }
        }`,
    });
    await app.get("/child");
    expect((await app.get("/child")).body).toBe("base child 1");
  });
});

describe("verifies", () => {
  const ajax = { "x-requested-with": "XMLHttpRequest" };

  it.each([
    ["post: true", (app) => app.post("/trail/a"), (app) => app.get("/trail/a")],
    ["post: false", (app) => app.get("/trail/a"), (app) => app.post("/trail/a")],
    ["get: true", (app) => app.get("/trail/a"), (app) => app.post("/trail/a")],
    ["get: false", (app) => app.post("/trail/a"), (app) => app.get("/trail/a")],
    ['post: true, only: "b"', (app) => app.get("/trail/a"), (app) => app.get("/trail/b")],
    ["ajax: true", (app) => app.get("/trail/a", ajax), (app) => app.get("/trail/a")],
    ["ajax: false", (app) => app.get("/trail/a"), (app) => app.get("/trail/a", ajax)],
    ['params: ["key", "q"]', (app) => app.get("/trail/a/1?q="), (app) => app.get("/trail/a/1")],
    ['params: "toString"', (app) => app.get("/trail/a?toString=1"), (app) => app.get("/trail/a")],
    ['cookie: "seen"', (app) => app.get("/trail/a", { cookie: "seen=" }), (app) => app.get("/trail/a")],
    ['post: true, except: "a"', (app) => app.get("/trail/a"), (app) => app.get("/trail/b")],
  ])("{ %s } answers a failure with an empty 400, ahead of the filters", async (options, good, bad) => {
    const app = await trailApp(`this.filters({ through: "one" }); this.verifies({ ${options} });`);
    expect((await good(app)).body).toBe("A");
    const { statusCode, body, headers } = await bad(app);
    expect([statusCode, body, headers["x-trail"]]).toEqual([400, "", undefined]);
  });

  it("checks the session", async () => {
    const app = await trailApp(
      `this.verifies({ session: "userId", only: "a" });`,
      `signIn() { this.session.userId = 0; return this.renderNothing(); }`,
    );
    const visitor = app.visitor();
    expect((await visitor.get("/trail/a")).statusCode).toBe(400);
    await visitor.get("/trail/sign-in");
    expect((await visitor.get("/trail/a")).statusCode).toBe(200);
  });

  it.each([
    ["integer", "v=-12", "v=1.5"],
    ["numeric", "v=1.5e3", "v=1,5"],
    ["boolean", "v=Yes", "v=maybe"],
    ["date", "v=2024-02-29", "v=2023-02-29"],
    ["date", "v=2024-01-01T10:00", "v=2024-01-001"],
    ["email", "v=a@example.com", "v=a@b"],
    ["uuid", "v=123e4567-e89b-12d3-a456-426614174000", "v=123"],
    ["string", "v=a", "v[]=a"],
    ["array", "v[]=a", "v=a"],
    ["struct", "v[a]=1", "v=a"],
  ])("checks for the type %s", async (type, good, bad) => {
    const app = await trailApp(`this.verifies({ params: "v", paramsTypes: "${type}" });`);
    expect([
      (await app.get(`/trail/a?${good}`)).statusCode,
      (await app.get(`/trail/a?${bad}`)).statusCode,
    ]).toEqual([200, 400]);
  });

  it("runs the first failure's handler, then goes back if that is safe", async () => {
    const app = await trailApp(
      `this.verifies({ post: true, handler: "one" }); this.verifies({ post: true, handler: "two" });`,
    );
    const back = await app.get("/trail/a", { referer: "http://localhost/form" });
    expect([back.headers["x-trail"], back.headers.location]).toEqual(["one", "http://localhost/form"]);
    expect((await app.get("/trail/a", { referer: "http://other.example/" })).headers.location).toBe("/");
  });

  it("lets a handler's own redirect stand", async () => {
    const app = await trailApp(
      `this.verifies({ post: true, handler: (c) => c.redirectTo({ action: "b" }) });`,
    );
    expect((await app.get("/trail/a", { referer: "http://localhost/form" })).headers.location).toBe(
      "/trail/b",
    );
  });

  it("lets a handler's own response stand", async () => {
    const app = await trailApp(
      `this.verifies({ post: true, handler: (c) => c.renderText("Post it", { status: 405 }) });`,
    );
    expect(await app.get("/trail/a")).toMatchObject({ statusCode: 405, body: "Post it" });
  });
});

it("tells a controller what kind of request it has", async () => {
  const kinds = `index() { return this.renderText([this.isGet(), this.isPost(), this.isAjax(), this.isSecure()].join()); }`;
  const app = await appWith(controller("Kinds", kinds), { server: { trustProxy: true } });
  expect((await app.get("/kinds")).body).toBe("true,false,false,false");
  const headers = { "x-requested-with": "xmlHTTPrequest", "x-forwarded-proto": "https" };
  expect((await app.post("/kinds", {}, headers)).body).toBe("false,true,true,true");
});
