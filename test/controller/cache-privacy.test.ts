import { afterAll, expect, it } from "vitest";
import { appWith, serve, startApp } from "../support/app.ts";
import { redisUrl, scratchRedis } from "../support/redis.ts";
import { controller, partialFile, settingsFile } from "../support/sources.ts";

const env = { WHEELS_ENV: "testing" };
const view = (path, before, markup) => ({
  [`app/views/${path}.tsx`]: `import { view } from "ts-wheels";\n${before}\nexport default view("${path}", (props, h) => ${markup});`,
});

const app = await startApp({
  env,
  files: {
    ...settingsFile({ sessionStorage: "database", maximumItemsToCache: 20 }),
    ...controller(
      "News",
      `static init() {
         this.caches({ actions: ["sent", "baked", "raw"] });
         this.caches({ action: "noted", static: true });
         this.caches({ action: "keyed", appendToKey: () => globalThis.edition });
       }
       sent() { this.reply.send("sent"); }
       baked() { const id = String(++runs); this.reply.header("set-cookie", "id=" + id); return this.renderText(id); }
       raw() { return this.renderText(this.reply.request.ip); }
       noted() { this.flashInsert({ note: String(++runs) }); return this.note(); }
       keyed() { return this.renderText([...globalThis.edition].join()); }
       put() { this.session.name = "Ann"; this.flashInsert({ note: "For Ann" }); return this.redirectTo({ action: "note" }); }
       note() { return this.renderText(this.flash("note")); }
       async expire() { await wheels.expireCache(); return this.renderNothing(); }
       count() { return this.renderPartial({ partial: "count", cache: true }); }`,
      "let runs = 0;",
    ),
    ...partialFile("news/_count", "{Math.random()}"),
    ...view("news/inline", "", `<h.IncludePartial partial={() => "inline"} cache />`),
  },
});
afterAll(app.close);

const twice = async (url) => [(await app.get(url)).body, (await app.get(url)).body];

it("does not keep an empty answer for an action that sent the reply itself", async () => {
  expect(await twice("/news/sent")).toEqual(["sent", "sent"]);
});

it.each(["baked", "noted"])(
  "does not share the answer of `%s`, which was made for one visitor",
  async (action) => {
    const [first, second] = await twice(`/news/${action}`);
    expect(second).not.toBe(first);
  },
);

it("sees into what appendToKey gives, or else does not cache", async () => {
  const bodies: string[] = [];
  for (const edition of [new Set("a"), new Set("b"), new Set("c").values(), new Set("d").values()]) {
    Object.assign(globalThis, { edition });
    bodies.push((await app.get("/news/keyed")).body);
  }
  expect(bodies).toEqual(["a", "b", "c", "d"]);
});

it("keeps proxies from sharing what came from the reply or the flash", async () => {
  const ann = app.visitor();
  await ann.get("/news/put");
  const responses = [await app.get("/news/raw"), await ann.get("/news/note", { purpose: "prefetch" })];
  expect(responses.map(({ headers }) => headers["cache-control"])).toEqual(["private", "private"]);
});

it("does not fill the store with entries for functions that last one request", async () => {
  await app.post("/news/expire");
  for (let n = 0; n < 25; n++) expect((await app.get("/news/inline")).body).toBe("inline");
  const [first, second] = await twice("/news/count");
  expect(second).toBe(first);
});

it.runIf(redisUrl)(
  "shares exported partials between processes, and tells apart those of one factory",
  async () => {
    const one = await appWith(
      {
        ...settingsFile({ cacheStorage: "redis", ...scratchRedis().settings }),
        "app/badges.tsx": `import { partial } from "ts-wheels";
        export const [Admin, Guest] = ["admin", "guest"].map((role) => partial(() => role + Math.random()));`,
        ...view(
          "news/index",
          `import { Admin, Guest } from "../../badges";`,
          `[Admin, " ", Guest].map((each) => (each === " " ? each : <h.IncludePartial partial={each} cache />))`,
        ),
      },
      { env },
    );
    const other = await serve(one.root, { env });
    const bodies = [(await one.get("/news")).body, (await other.get("/news")).body];
    await other.close();
    expect(bodies).toEqual([expect.stringMatching(/^admin\S+ guest/), bodies[0]]);
  },
);
