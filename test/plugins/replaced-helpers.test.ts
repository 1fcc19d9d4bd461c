import { afterAll, expect, test } from "vitest";
import { startApp } from "../support/app.ts";
import { controller, page } from "../support/sources.ts";

const views = {
  link: ['<p><h.LinkTo action="show" key={7}>A</h.LinkTo></p>', 'href="/notes/show/7?lang=nb"'],
  styled: ['<h.LinkTo action="show" class="a" text="A" />', 'href="/notes/show?lang=nb"'],
  ready: ['<h.LinkTo href="/a" text="A" />', 'href="/a"'],
  button: ['<h.ButtonTo action="delete" key={7} />', 'action="/notes/delete/7?lang=nb"'],
  form: ['<h.StartFormTag action="create" />', 'action="/notes/create?lang=nb"'],
  search: ['<h.StartFormTag action="find" method="get" />', 'name="lang" value="nb"'],
  pages: ["<h.PaginationLinks />", 'href="/notes/pages?lang=nb&amp;page=2"'],
  ago: ["{h.timeAgoInWords(Date.now())}", "~less than a minute"],
  until: ["{h.timeUntilInWords(Date.now(), { includeSeconds: true })}", "~less than"],
};

const app = await startApp({
  files: {
    "app/plugins/language/index.ts": `import { plugin } from "ts-wheels";
      function URLFor(options = {}) {
        return this.core.URLFor({ ...options, params: { lang: "nb", ...options.params } });
      }
      export default plugin({ name: "Language", mixin: {
        controller: { URLFor },
        view: {
          URLFor,
          pagination: () => ({ currentPage: 1, totalPages: 2 }),
          distanceOfTimeInWords(...args) { return "~" + this.core.distanceOfTimeInWords(...args); },
        },
      } });`,
    ...controller(
      "Notes",
      `away() { return this.redirectTo({ action: "show", key: 7, statusCode: 301 }); }
      back() { return this.redirectTo({ back: true, action: "index" }); }
      async mail() {
        await this.sendEmail({ to: "a@example.test", from: "b@example.test", subject: "Hi", template: "link" });
        return this.renderNothing();
      }`,
    ),
    ...controller(
      "Own",
      `override URLFor(options) { return super.URLFor(options) + "#" + Object.keys(options); }
      index() { return this.redirectTo({ action: "show", statusCode: 301 }); }`,
    ),
    ...Object.assign({}, ...Object.entries(views).map(([name, [markup]]) => page(`notes/${name}`, markup))),
  },
});
afterAll(app.close);

test.each(Object.entries(views))(
  "a helper uses the replacement of one it builds on: %s",
  async (name, [, html]) => {
    expect((await app.get(`/notes/${name}`)).body).toContain(html);
  },
);

test("a link in mail uses the replaced URLFor, and stays absolute", async () => {
  await app.get("/notes/mail");
  expect((await app.get("/wheels/mail")).body).toContain("http://localhost/notes/show/7?lang=nb");
});

test.each([
  ["/notes/away", "/notes/show/7?lang=nb"],
  ["/notes/back", "/notes/index?lang=nb"],
  ["/own", "/own/show?lang=nb#action"],
])("the redirect from %s uses the replaced URLFor", async (path, location) => {
  expect((await app.get(path)).headers.location).toBe(location);
});
