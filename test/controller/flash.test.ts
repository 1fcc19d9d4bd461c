import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { controller, settingsFile } from "../support/sources.ts";

const notes = controller(
  "Notes",
  `put() { this.flashInsert({ success: "Søn", error: "No" }); return this.redirectTo({ action: "hop" }); }
   hop() { return this.redirectTo({ action: "show" }); }
   show() { return this.renderText(JSON.stringify(this.flash())); }
   blind() { return this.renderNothing(); }
   now() { this.flashInsert({ note: "Now" }); return this.show(); }
   keep() { this.flashKeep(...(this.params.key ? [this.params.key] : [])); return this.show(); }
   clear() { this.flashClear(); return this.hop(); }
   ask() {
     const before = [this.flash("SUCCESS"), this.flash("constructor"), this.flashKeyExists("error"), this.flashCount(), this.flashIsEmpty()];
     return this.renderText(JSON.stringify([...before, this.flashDelete("error"), this.flashDelete("error"), this.flashCount()]));
   }`,
);
const both = { success: "Søn", error: "No" };

describe.each([
  ["session", "wheels_session"],
  ["cookie", "wheels_flash"],
])("the flash in a %s", (flashStorage, cookieName) => {
  let app;
  beforeAll(async () => (app = await startApp({ files: { ...notes, ...settingsFile({ flashStorage }) } })));
  afterAll(() => app.close());

  async function flashed() {
    const visitor = app.visitor();
    await visitor.get("/notes/put");
    return { ...visitor, shown: async (action = "show") => (await visitor.get(`/notes/${action}`)).json() };
  }

  it("survives redirects and a 404, shows once, and leaves no cookie", async () => {
    const visitor = await flashed();
    expect([...visitor.cookies.keys()]).toEqual([cookieName]);
    await visitor.get("/notes/hop");
    await visitor.get("/favicon.ico");
    expect([await visitor.shown(), await visitor.shown()]).toEqual([both, {}]);
    expect(visitor.cookies.size).toBe(0);
  });

  it("is wiped by a page that does not read it", async () => {
    const visitor = await flashed();
    await visitor.get("/notes/blind");
    expect(await visitor.shown()).toEqual({});
  });

  it("is readable at once, and then needs no cookie", async () => {
    const response = await app.get("/notes/now");
    expect([response.json(), response.cookies]).toEqual([{ note: "Now" }, []]);
  });

  it("can be kept for one more request, whole or by key", async () => {
    const visitor = await flashed();
    await visitor.shown("keep");
    expect(await visitor.shown("keep/error")).toEqual(both);
    expect([await visitor.shown(), await visitor.shown()]).toEqual([{ error: "No" }, {}]);
  });

  it("answers questions, and can be emptied", async () => {
    expect(await (await flashed()).shown("ask")).toEqual(["Søn", "", true, 2, false, true, false, 1]);
    const visitor = await flashed();
    await visitor.get("/notes/clear");
    expect(await visitor.shown()).toEqual({});
  });
});
