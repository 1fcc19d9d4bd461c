import { describe, expect, it, vi } from "vitest";
import { appWith, serve } from "../support/app.ts";
import { redisUrl, scratchRedis } from "../support/redis.ts";
import { controller, eventFile, settingsFile } from "../support/sources.ts";

const desk = controller(
  "Desk",
  `show() { return this.renderText(JSON.stringify(this.session)); }
   plain() { return this.renderText("plain"); }
   put() { this.session.name = this.params.key; return this.show(); }
   fail() { this.session.name = "half"; throw new Error("Oops"); }
   big() { this.session.name = "x".repeat(5000); return this.renderNothing(); }
   renew() { this.renewSession(); return this.show(); }
   signOut() { this.clearSession(); this.flashInsert({ note: "Bye" }); return this.redirectTo({ action: "note" }); }
   note() { return this.renderText(this.flash("note")); }
   bake() { this.cookies.set("theme", "blå; x", { maxAge: 60 }); return this.taste(); }
   taste() { return this.renderText(this.cookies.get("theme") ?? "none"); }
   drop() { this.cookies.delete("theme"); return this.taste(); }`,
);

describe.each(["cookie", "database", ...(redisUrl ? ["redis"] : [])])("a %s session", (sessionStorage) => {
  const start = (settings = {}, files = {}) =>
    appWith({
      ...desk,
      ...files,
      ...settingsFile({
        sessionStorage,
        ...(sessionStorage === "redis" && scratchRedis().settings),
        ...settings,
      }),
    });

  it("sets no cookie until something is stored, and is one visitor's own", async () => {
    const app = await start();
    const ann = app.visitor();
    expect((await ann.get("/desk/show")).cookies).toEqual([]);
    const stored = await ann.get("/desk/put/Ann");
    expect(stored.cookies).toMatchObject([
      { name: "wheels_session", httpOnly: true, sameSite: "Lax", path: "/" },
    ]);
    expect(stored.headers["cache-control"]).toBe("private");
    expect([(await ann.get("/desk/show")).json(), (await app.get("/desk/show")).json()]).toEqual([
      { name: "Ann" },
      {},
    ]);
  });

  it("keeps nothing from a request that failed", async () => {
    const ann = (await start()).visitor();
    await ann.get("/desk/put/Ann");
    await ann.get("/desk/fail");
    expect((await ann.get("/desk/show")).json()).toEqual({ name: "Ann" });
  });

  it("gets a new id on demand, and can be cleared with a parting message", async () => {
    const ann = (await start()).visitor();
    await ann.get("/desk/put/Ann");
    const before = ann.cookies.get("wheels_session");
    await ann.get("/desk/renew");
    expect(ann.cookies.get("wheels_session")).not.toBe(before);
    expect((await ann.get("/desk/show")).json()).toEqual({ name: "Ann" });
    await ann.get("/desk/sign-out");
    expect((await ann.get("/desk/note")).body).toBe("Bye");
    expect((await ann.get("/desk/show")).json()).toEqual({});
  });

  it("runs onSessionStart once, which may store more", async () => {
    const ann = (
      await start(
        {},
        eventFile("onSessionStart", "(session) => { session.starts = (session.starts ?? 0) + 1; }"),
      )
    ).visitor();
    await ann.get("/desk/put/Ann");
    await ann.get("/desk/put/Anna");
    expect((await ann.get("/desk/show")).json()).toEqual({ name: "Anna", starts: 1 });
  });

  it("runs onSessionEnd when it expires, or says that it cannot", async () => {
    const files = {
      "app/ended.ts": "export const ended = [];",
      ...eventFile(
        "onSessionEnd",
        "(session) => ended.push(session.name)",
        'import { ended } from "../ended";',
      ),
      ...controller(
        "Ended",
        "index() { return this.renderText(ended.join()); }",
        'import { ended } from "../ended";',
      ),
    };
    const starting = start({ sessionTimeout: 0.002 }, files);
    if (sessionStorage === "cookie") return expect(starting).rejects.toThrow("a cookie session ends unseen");
    const app = await starting;
    await app.get("/desk/put/Ann");
    await vi.waitFor(async () => expect((await app.get("/ended")).body).toBe("Ann"), 10_000);
  });
});

it("explains a session that outgrows its cookie, and keeps the old one", async () => {
  const ann = (await appWith(desk)).visitor();
  await ann.get("/desk/put/Ann");
  expect(await ann.get("/desk/big")).toMatchObject({
    statusCode: 500,
    body: expect.stringContaining("sessionStorage"),
  });
  expect((await ann.get("/desk/show")).json()).toEqual({ name: "Ann" });
});

it("opens cookies from an older secret for as long as that is listed", async () => {
  const app = await appWith(desk, { env: { WHEELS_SECRET: "old" } });
  const cookie = `wheels_session=${(await app.get("/desk/put/Ann")).cookies[0].value}`;
  for (const [secrets, session] of [
    ["new, old", { name: "Ann" }],
    ["new", {}],
  ] as const) {
    const later = await serve(app.root, { env: { WHEELS_SECRET: secrets } });
    expect((await later.get("/desk/show", { cookie })).json()).toEqual(session);
    await later.close();
  }
});

it("sets, reads and removes cookies, within the prefix and secure on HTTPS", async () => {
  const ann = (await appWith(desk, { prefix: "/shop", server: { trustProxy: true } })).visitor();
  const baked = await ann.get("/shop/desk/bake", { "x-forwarded-proto": "https" });
  expect(baked.cookies).toMatchObject([
    { name: "theme", value: "blå; x", maxAge: 60, path: "/shop", secure: true },
  ]);
  const bodies = [baked.body];
  for (const action of ["taste", "drop", "taste"]) bodies.push((await ann.get(`/shop/desk/${action}`)).body);
  expect(bodies).toEqual(["blå; x", "blå; x", "none", "none"]);
});
