import { afterAll, describe, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { controller, layoutFile, page, partialFile, settingsFile } from "../support/sources.ts";

const files = {
  ...controller(
    "Notes",
    `static init() { this.provides("json", "csv"); }
     put() { this.flashInsert({ note: "Saved" }); return this.redirectTo({ action: "show" }); }
     data() { return this.renderWith([{ n: 1 }]); }
     told() { return this.renderWith({ note: this.flash("note") }); }
     asks() { return this.renderWith({ has: this.flashKeyExists("note"), other: this.flash("other") }); }
     adds() { this.flashInsert({ note: "Added" }); return this.renderWith({}); }
     own() { this.flashInsert({ note: "Own" }); return this.renderPage({ action: "show" }); }
     file() { return this.sendFile({ file: "a.txt" }); }
     ping() { return this.renderNothing({ status: 204 }); }
     text() { return this.renderText("text"); }
     piece() { return this.renderPartial({ partial: "piece" }); }
     gone() { return this.renderText("Gone", { status: 404 }); }
     missing() { return this.renderPage({ action: "show", status: 404 }); }`,
  ),
  ...layoutFile("layout", "<h.ContentForLayout />"),
  ...page("notes/show", `{h.flash("note")}`),
  ...page("notes/blind", "blind"),
  ...partialFile("notes/_piece", "piece"),
  "app/files/a.txt": "a",
};

describe.each([{ sessionStorage: "cookie" }, { sessionStorage: "database" }, { flashStorage: "cookie" }])(
  "the flash with %o",
  async (settings) => {
    const app = await startApp({
      files: { ...files, ...settingsFile(settings) },
      env: { WHEELS_ENV: "testing" },
    });
    afterAll(app.close);

    /** What the next two pages show, when this request came between the redirect and them. */
    async function shownAfter(action, headers = {}, method = "GET") {
      const visitor = app.visitor();
      await visitor.get("/notes/put");
      expect((await visitor.send({ method, url: `/notes/${action}`, headers })).statusCode).toBeLessThan(500);
      return [(await visitor.get("/notes/show")).body, (await visitor.get("/notes/show")).body];
    }

    it.each([
      ["show", {}, "HEAD"],
      ["own", {}, "HEAD"],
      ["show", { "sec-purpose": "prefetch;prerender" }],
      ["show", { purpose: "prefetch" }],
      ["show", { "x-sec-purpose": "prefetch" }],
      ["show", { "x-moz": "prefetch" }],
      ["show", { accept: "application/json" }],
      ["data", { accept: "application/json" }],
      ["data?format=json"],
      ["data?format=csv"],
      ["asks?format=json"],
      ["file"],
      ["ping"],
      ["gone"],
      ["text", { "sec-fetch-dest": "empty" }],
      ["piece", { "x-requested-with": "XMLHttpRequest" }],
      ["missing", { "sec-fetch-dest": "script" }],
      ["missing", { accept: "image/avif,image/webp,image/*,*/*;q=0.8" }],
    ])("waits for the page after %s %j %s", async (...request) => {
      expect(await shownAfter(...request)).toEqual(["Saved", ""]);
    });

    it.each([
      ["show", { "sec-fetch-dest": "document", accept: "text/html,*/*;q=0.8" }],
      ["blind", { "sec-fetch-dest": "empty" }],
      ["missing"],
      ["told", { accept: "application/json" }],
    ])("is used up by %s %j", async (...request) => {
      expect(await shownAfter(...request)).toEqual(["", ""]);
    });

    it("takes a message from a JSON action to the next page", async () => {
      expect(await shownAfter("adds?format=json", {}, "POST")).toEqual(["Added", ""]);
    });
  },
);
