import { afterAll, afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { serve, startApp } from "../support/app.ts";
import { controller, migration } from "../support/sources.ts";

const app = await startApp({
  env: { WHEELS_ENV: "testing", WHEELS_SECRET: "old" },
  files: {
    ...migration("1_notes", `await db.schema.createTable("notes", (table) => { table.increments(); });`),
    ...controller(
      "Desk",
      `show() { return this.renderText(this.session.name ?? "guest"); }
       put() { this.session.name = this.params.key; return this.show(); }
       signOut() { this.clearSession(); return this.show(); }
       async slow() { const shown = this.show(); await globalThis.pause(); return shown; }
       async slowFlash() { const note = this.flash("note"); await globalThis.pause(); return this.renderText(note); }
       async slowPut() { this.session.seen = true; return this.slow(); }
       async slowRenew() { this.renewSession(); return this.slowPut(); }
       note() { this.flashInsert({ note: "Saved." }); return this.redirectTo({ action: "show" }); }
       leave() { this.clearSession(); return this.note(); }
       async count() {
         await wheels.model("note").count();
         globalThis.later = globalThis.pause().then(() => wheels.model("note").count());
         return this.renderNothing();
       }
       async poll() {
         globalThis.later = (async () => {
           await globalThis.pause();
           const before = await wheels.model("note").count();
           await globalThis.pause();
           return (await wheels.model("note").count()) - before;
         })();
         return this.renderNothing();
       }
       async add() { await wheels.model("note").create({}); return this.renderNothing(); }`,
    ),
  },
});
afterAll(app.close);

/** Resolves when the application next calls `pause`, with the function that lets it go on. */
const paused = () =>
  new Promise<() => void>((reached) => {
    Object.assign(globalThis, { pause: () => new Promise<void>((resume) => reached(resume)) });
  });

describe("a cookie session", () => {
  beforeEach(() => void vi.useFakeTimers({ toFake: ["Date"] }));
  afterEach(() => void vi.useRealTimers());
  const wait = (minutes) => vi.setSystemTime(Date.now() + minutes * 60_000);
  const shown = async (visitor) => (await visitor.get("/desk/show")).body;
  async function signedIn(name = "Ann") {
    const visitor = app.visitor();
    await visitor.get(`/desk/put/${name}`);
    return visitor;
  }

  it.each([
    ["sign-out", "guest"],
    ["put/Anna", "Anna"],
  ])("keeps the result of %s when a slower request only read it", async (action, name) => {
    const ann = await signedIn();
    wait(5);
    const pausing = paused();
    const slow = ann.get("/desk/slow");
    const resume = await pausing;
    await ann.get(`/desk/${action}`);
    resume();
    expect((await slow).cookies.map((cookie) => cookie.name)).not.toContain("wheels_session");
    expect(await shown(ann)).toBe(name);
  });

  it.each([
    ["slow-flash", "sign-out"],
    ["slow-put", "sign-out"],
    ["slow-put", "leave"],
    ["slow-renew", "sign-out"],
  ])("stays ended when %s, which changes it, answers after %s", async (slowAction, signOut) => {
    const ann = await signedIn();
    await ann.get("/desk/note");
    const pausing = paused();
    const slow = ann.get(`/desk/${slowAction}`);
    const resume = await pausing;
    await ann.get("/desk/put/Anna");
    await ann.get(`/desk/${signOut}`);
    resume();
    await slow;
    expect(await shown(ann)).toBe("guest");
    await ann.get("/desk/put/Ann");
    await ann.get("/desk/note");
    expect(await shown(ann)).toBe("Ann");
  });

  it("lasts while it is only read, and then ends", async () => {
    const ann = await signedIn();
    const names: string[] = [];
    for (const minutes of [119, 119, 119, 120]) {
      wait(minutes);
      names.push(await shown(ann));
    }
    expect(names).toEqual(["Ann", "Ann", "Ann", "guest"]);
  });

  it("is not prolonged by the use of another session", async () => {
    const [ann, bo] = [await signedIn(), await signedIn("Bo")];
    wait(100);
    await shown(bo);
    wait(100);
    bo.cookies.set("wheels_session", ann.cookies.get("wheels_session"));
    expect(await shown(bo)).toBe("guest");
  });

  it("leaves no cookie that could prolong it after a sign-out", async () => {
    const ann = await signedIn();
    wait(5);
    await shown(ann);
    await ann.get("/desk/sign-out");
    expect([...ann.cookies.keys()]).toEqual(["wheels_session_ended"]);
  });

  it("outlives its secret if it is read while both are listed", async () => {
    let { cookies } = await signedIn();
    for (const secrets of ["new,old", "new", "newest,new", "newest"]) {
      const later = await serve(app.root, { env: { WHEELS_ENV: "testing", WHEELS_SECRET: secrets } });
      const ann = later.visitor();
      for (const [name, value] of cookies) ann.cookies.set(name, value);
      wait(100);
      expect.soft(await shown(ann), secrets).toBe("Ann");
      cookies = ann.cookies;
      await later.close();
    }
  });
});

describe("work that an action did not await", () => {
  async function addFromAnotherProcess() {
    const other = await serve(app.root, { env: { WHEELS_ENV: "testing" } });
    await other.post("/desk/add");
    await other.close();
  }

  it("reads fresh rows after the response", async () => {
    const pausing = paused();
    await app.get("/desk/count");
    await addFromAnotherProcess();
    (await pausing)();
    expect(await globalThis.later).toBe(1);
  });

  it("does not start a cache of its own", async () => {
    const first = paused();
    await app.get("/desk/poll");
    const second = paused();
    (await first)();
    const resume = await second;
    await addFromAnotherProcess();
    resume();
    expect(await globalThis.later).toBe(1);
  });
});
