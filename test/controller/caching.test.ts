import { describe, expect, it } from "vitest";
import { appWith } from "../support/app.ts";
import { redisUrl, scratchRedis } from "../support/redis.ts";
import { controller, layoutFile, migration, page, partialFile, settingsFile } from "../support/sources.ts";

const counter = { "app/count.ts": "let runs = 0; export const next = () => ++runs;" };
const counting = (make, path, markup) => {
  const [[file, source]] = Object.entries(make(path, markup));
  return { [file]: `import { next } from "../../count";\n${String(source)}` };
};

describe.each(["memory", ...(redisUrl ? ["redis"] : [])])("with the %s store", (cacheStorage) => {
  const start = (init, members = "", files = {}, settings = {}) =>
    appWith(
      {
        ...counter,
        ...settingsFile({
          cacheStorage,
          ...(cacheStorage === "redis" && scratchRedis().settings),
          ...settings,
        }),
        ...controller(
          "News",
          `static init() { ${init} }
           count() { return this.renderText(String(next())); }
           other() { return this.count(); }
           signIn() { this.session.name = this.params.key; return this.renderNothing(); }
           flashed() { this.flashInsert({ note: "Hi" }); return this.redirectTo({ action: "count" }); }
           async expire() { await wheels.expireCache(JSON.parse(this.param("options"))); return this.renderNothing(); }
           ${members}`,
          'import { next } from "../count"; let turn = 0;',
        ),
        ...files,
      },
      { env: { WHEELS_ENV: "testing" } },
    );
  const bodies = async (client, ...urls) => {
    const found: string[] = [];
    for (const url of urls) found.push((await client.get(`/news/${url}`)).body);
    return found.join(" ");
  };
  const signedIn = async (app, name) => {
    const visitor = app.visitor();
    await visitor.get(`/news/sign-in/${name}`);
    return visitor;
  };

  describe("a cached action", () => {
    const cached = `this.caches({ action: "count" });`;

    it("runs once for each path, query and host", async () => {
      const app = await start(cached);
      expect(await bodies(app, "count", "count", "count/1", "count?a=1", "count?a=1", "other", "other")).toBe(
        "1 1 2 3 3 4 5",
      );
      const elsewhere = await app.get("/news/count", { host: "other.example" });
      expect([elsewhere.body, (await app.get("/news/count")).headers["content-type"]]).toEqual([
        "6",
        "text/plain; charset=utf-8",
      ]);
    });

    it("is not cached while its setting is off", async () => {
      expect(await bodies(await start(cached, "", {}, { cacheActions: false }), "count", "count")).toBe(
        "1 2",
      );
    });

    it("still has its verifications and filters run, unless it is static", async () => {
      const app = await start(`
        this.caches({ actions: ["count"] });
        this.caches({ actions: ["other"], static: true });
        this.filters({ through: (c) => { c.response.body += "/" + next(); }, type: "after" });`);
      expect(await bodies(app, "count", "count", "other", "other")).toBe("1/2 1/3 4/5 4/5");
    });

    it("is passed by for a POST, and while there is a flash", async () => {
      const app = await start(cached);
      const ann = app.visitor();
      await ann.get("/news/flashed");
      expect(await bodies(ann, "count", "count", "count")).toBe("1 2 2");
      expect([(await app.post("/news/count")).body, await bodies(app, "count")]).toEqual(["3", "2"]);
    });

    it("keeps no redirect, error status or page with a fresh flash", async () => {
      const app = await start(
        "this.caches();",
        `
        gone() { return this.renderText(String(next()), { status: 404 }); }
        noted() { this.flashInsert({ a: "b" }); return this.count(); }`,
      );
      expect(await bodies(app, "gone", "gone", "noted", "noted")).toBe("1 2 3 4");
      await app.get("/news/flashed");
      expect((await app.get("/news/flashed")).cookies).toHaveLength(1);
    });

    it("computes once for concurrent misses", async () => {
      const app = await start(
        "this.caches();",
        "async slow() { await new Promise((done) => setTimeout(done, 50)); return this.count(); }",
      );
      const responses = await Promise.all(Array.from({ length: 10 }, () => app.get("/news/slow")));
      expect(new Set(responses.map(({ body }) => body))).toEqual(new Set(["1"]));
    });

    it("expires after its time", async () => {
      const app = await start(`this.caches({ action: "count", time: 0.001 });`);
      expect(await bodies(app, "count")).toBe("1");
      await expect.poll(() => bodies(app, "count")).not.toBe("1");
    });

    it("expires by hand, by key, action, controller or altogether", async () => {
      const app = await start(`this.caches({ actions: ["count", "other"] });`);
      const afterExpiring = async (options) => {
        await app.post("/news/expire", { options: JSON.stringify(options) });
        return bodies(app, "count/1", "count/10", "other");
      };
      expect(await afterExpiring({})).toBe("1 2 3");
      expect(await afterExpiring({ controller: "news", action: "count", key: 1 })).toBe("4 2 3");
      expect(await afterExpiring({ controller: "news", action: "count" })).toBe("5 6 3");
      expect(await afterExpiring({ kind: "partial" })).toBe("5 6 3");
      expect(await afterExpiring({ controller: "news" })).toBe("7 8 9");
      expect(await afterExpiring({})).toBe("10 11 12");
      expect((await app.post("/news/expire", { options: '{"key":1}' })).body).toContain(
        "Wheels.IncorrectArguments",
      );
    });

    it("is kept apart by format, by Ajax and by appendToKey", async () => {
      const app = await start(
        `this.provides("json", "csv"); this.caches({ appendToKey: () => globalThis.edition });`,
        "data() { return this.renderWith({ n: next() }); }",
      );
      const get = async (headers) =>
        (await app.get("/news/data", { accept: "application/json", ...headers })).body;
      expect([
        await get({}),
        await get({ accept: "text/csv" }),
        await get({ "x-requested-with": "XMLHttpRequest" }),
        await get({}),
      ]).toEqual(['{"n":1}', "n\r\n2\r\n", '{"n":3}', '{"n":1}']);
      Object.assign(globalThis, { edition: cacheStorage });
      expect(await get({})).toBe('{"n":4}');
    });
  });

  describe("personal content", () => {
    const greet = (source) => `greet() { return this.renderText("Hi " + ${source}); }`;

    it.each([
      ["the action reads the session", `this.caches({ action: "greet" });`, greet("this.session.name")],
      [
        "a filter does",
        `this.caches({ action: "greet" }); this.filters({ through: (c) => (c.name = c.session.name) });`,
        greet("this.name"),
      ],
      ["a static action does", `this.caches({ action: "greet", static: true });`, greet("this.session.name")],
      [
        "appendToKey leaves the visitor out",
        `this.caches({ action: "greet", appendToKey: (c) => c.cookies.get("language") });`,
        greet("this.session.name"),
      ],
      [
        "a cached page is given it",
        "",
        `greet() { return this.renderPage({ cache: true }, { name: this.session.name }); }`,
      ],
      [
        "a cached partial is given it",
        "",
        `greet() { return this.renderPartial({ partial: "greeting", cache: true }, { name: this.session.name }); }`,
      ],
    ])("is not shared when %s", async (_, init, members) => {
      const markup = "Hi {String(props.name)}";
      const app = await start(init, members, {
        ...page("news/greet", markup),
        ...partialFile("news/_greeting", markup),
      });
      const visitors = [app, await signedIn(app, "Ann"), await signedIn(app, "Bo"), app];
      const greetings: string[] = [];
      for (const visitor of visitors) greetings.push(await bodies(visitor, "greet"));
      expect(greetings).toEqual(["Hi undefined", "Hi Ann", "Hi Bo", "Hi undefined"]);
    });

    it.each([`this.cookies.get("name")`, `this.request.headers.cookie?.slice(5)`])(
      "is not shared when it comes from %s",
      async (source) => {
        const app = await start("this.caches();", greet(source));
        await app.get("/news/greet", { cookie: "name=Ann" });
        expect((await app.get("/news/greet", { cookie: "name=Bo" })).body).toBe("Hi Bo");
      },
    );

    it("is not shared when it holds a token", async () => {
      const app = await start(
        "this.protectsFromForgery(); this.caches();",
        "",
        page("news/form", "<h.StartFormTag />"),
      );
      await app.get("/news/form");
      expect((await app.get("/news/form")).cookies).toHaveLength(1);
    });

    it("is kept for its own visitor when appendToKey reads the session", async () => {
      const app = await start(`this.caches({ action: "count", appendToKey: (c) => c.session.name });`);
      const [ann, bo] = [await signedIn(app, "Ann"), await signedIn(app, "Bo")];
      expect([
        await bodies(ann, "count", "count"),
        await bodies(bo, "count", "count"),
        await bodies(app, "count", "count"),
      ]).toEqual(["1 1", "2 2", "3 4"]);
    });
  });

  describe.each([
    ["page", "cachePages", "renderPage({ cache: 5, action: 'view' })"],
    ["partial", "cachePartials", "renderPartial({ cache: 5, partial: 'piece' })"],
  ])("a cached %s", (_, setting, call) => {
    const members = `show() { this.reply.header("x-ran", "yes"); return this.${call}; }`;
    const views = {
      ...counting(page, "news/view", "{next()}"),
      ...counting(partialFile, "news/_piece", "{next()}"),
    };

    it("is rendered once for each URL, though its action runs", async () => {
      const app = await start("", members, views);
      expect(await bodies(app, "show", "show", "show/1", "show/1")).toBe("1 1 2 2");
      expect((await app.get("/news/show")).headers["x-ran"]).toBe("yes");
    });

    it("is passed by while there is a flash, or its setting is off", async () => {
      expect(
        await bodies((await start("", members, views)).visitor(), "show", "flashed", "show", "show"),
      ).toBe("1  2 1");
      expect(await bodies(await start("", members, views, { [setting]: false }), "show", "show")).toBe("1 2");
    });
  });

  it("keeps a page apart by its template and layout, for defaultCacheTime when told true", async () => {
    const members = `show() { return this.renderPage({ cache: true, action: "view", layout: this.layout }); }
      private layout = turn++ % 2 === 0 ? false : "frame";`;
    const views = {
      ...counting(page, "news/view", "{next()}"),
      ...layoutFile("news/frame", "[<h.ContentForLayout />]"),
    };
    const visit = async (defaultCacheTime) =>
      bodies(await start("", members, views, { defaultCacheTime }), "show", "show", "show", "show");
    expect([await visit(60), await visit(0)]).toEqual(["1 [2] 1 [2]", "1 [2] 3 [4]"]);
  });

  describe("a cached query", () => {
    const files = migration(
      "1_notes",
      `await db.schema.createTable("notes", (table) => { table.increments(); table.string("text"); });`,
    );
    const members = `async add() { await wheels.model("note").create({ text: "a" }); return this.renderNothing(); }
      async notes() {
        return this.renderText(String((await wheels.model("note").findAll({ cache: Number(this.params.key) })).length));
      }`;

    it("outlives a write, until it is expired by hand", async () => {
      const app = await start("", members, files);
      expect(
        await bodies(app, "notes/5", "add", "notes/5", 'expire?options={"kind":"query"}', "notes/5"),
      ).toBe("0  0  1");
    });

    it("expires after its own minutes", async () => {
      const app = await start("", members, files);
      expect(await bodies(app, "notes/0.002", "add")).toBe("0 ");
      await expect.poll(() => bodies(app, "notes/0.002"), { timeout: 5000 }).toBe("1");
    });
  });
});
