import { afterAll, describe, expect, it } from "vitest";
import { appWith, startApp } from "../support/app.ts";
import { controller, layoutFile, page, partialFile, settingsFile } from "../support/sources.ts";

const wrap = (name) => `${name}(<h.ContentForLayout />)`;
const layouts = { ...layoutFile("layout", wrap("site")), ...layoutFile("admin", wrap("admin")) };
const app = await startApp({
  files: {
    ...layouts,
    ...controller(
      "Boats",
      `show() { return { name: "Ida" }; }
       other() { return this.renderPage({ action: "show", status: 422 }, { name: "Eva" }); }
       foreign() { return this.renderPage({ controller: "ports", action: "index" }); }
       named() { return this.renderPage({ action: "show", template: this.param("template") }, { name: "Eva" }); }
       wrapped() { return this.renderPage({ action: "show", layout: this.param("layout") || false }, { name: "Eva" }); }
       spaced() { this.renderPage({ layout: false }); return { name: "Eva" }; }
       async string() { return { name: await this.renderPage({ action: "show", returnAs: "string" }, { name: "Eva" }) }; }
       last() { this.renderText("first"); this.renderPage({ action: "missing" }); this.renderText("last"); }
       row() { return this.renderPartial({ partial: "row", layout: this.param("layout") || undefined }, { name: "<Eva>" }); }
       async rowString() { return this.renderText(await this.renderPartial({ partial: "/boats/row", returnAs: "string" }, { name: "Eva" })); }
       text() { return this.renderText(" <b> ", { status: 201 }); }
       nothing() { return this.renderNothing({ status: 204 }); }
       direct() { return this.reply.code(418).send("tea"); }`,
    ),
    ...page("boats/show", "{props.name}"),
    ...page("boats/string", "[{props.name}]"),
    ...page("boats/spaced", '{"  "}{props.name}{"\\n"}'),
    ...partialFile("boats/sub/note", "note {props.name}"),
    ...partialFile("shared/note", "shared {props.name}"),
    ...partialFile("boats/_row", "<li>{props.name}</li>"),
    ...partialFile("boats/_box", "<ul><h.ContentForLayout /></ul>"),
    ...layoutFile("boats/print", wrap("print")),
    ...page("ports/index", "ports"),
    ...layoutFile("ports/layout", wrap("own")),
  },
});
afterAll(app.close);

it.each([
  ["/boats/show", "site(Ida)"],
  ["/ports", "own(ports)"],
  ["/boats/foreign", "site(ports)"],
  ["/boats/named?template=sub/note", "site(note Eva)"],
  ["/boats/named?template=/Shared/Note.cfm", "site(shared Eva)"],
  ["/boats/wrapped", "Eva"],
  ["/boats/wrapped?layout=print", "print(Eva)"],
  ["/boats/wrapped?layout=/admin", "admin(Eva)"],
  ["/boats/spaced", "Eva"],
  ["/boats/string", "site([site(Eva)])"],
  ["/boats/last", "last"],
  ["/boats/row", "<li>&lt;Eva></li>"],
  ["/boats/row?layout=box", "<ul><li>&lt;Eva></li></ul>"],
  ["/boats/row-string", "<li>Eva</li>"],
  ["/boats/direct", "tea"],
])("%s renders %s", async (url, body) => {
  expect((await app.get(url)).body).toBe(body);
});

it("shows another action's view with a status, without running that action", async () => {
  const { statusCode, body, headers } = await app.get("/boats/other");
  expect([statusCode, body, headers["content-type"]]).toEqual([422, "site(Eva)", "text/html; charset=utf-8"]);
});

it("sends text as plain text, and nothing as nothing", async () => {
  const { statusCode, body, headers } = await app.get("/boats/text");
  expect([statusCode, body, headers["content-type"]]).toEqual([201, " <b> ", "text/plain; charset=utf-8"]);
  expect(await app.get("/boats/nothing")).toMatchObject({ statusCode: 204, body: "" });
});

it("refuses a template name that leaves app/views", async () => {
  expect((await app.get("/boats/named?template=../../config/x")).body).toContain("leads out of app/views");
});

describe("usesLayout", () => {
  const pages = { ...layouts, ...page("docs/a", "a"), ...page("docs/b", "b") };
  const ajax = { "x-requested-with": "xmlhttprequest" };

  it.each([
    [`{ template: "/admin" }`, "admin(a)", "admin(b)"],
    [`{ template: "/admin", only: "a" }`, "admin(a)", "site(b)"],
    [`{ template: "/admin", except: ["a"], useDefault: false }`, "a", "admin(b)"],
    [`{ template: (c) => (c.params.action === "a" ? "/admin" : undefined) }`, "admin(a)", "site(b)"],
    [`{ template: false, only: "b" }`, "site(a)", "b"],
  ])("%s gives %s and %s", async (options, a, b) => {
    const docs = await appWith({
      ...pages,
      ...controller("Docs", `static init() { this.usesLayout(${options}); }`),
    });
    expect([(await docs.get("/docs/a")).body, (await docs.get("/docs/b")).body]).toEqual([a, b]);
  });

  it("has its own choice for Ajax, and yields to the call's", async () => {
    const members = `static init() { this.usesLayout({ template: "/admin", ajax: false }); }
      b() { return this.renderPage({ layout: "/layout" }); }`;
    const docs = await appWith({ ...pages, ...controller("Docs", members) });
    expect((await docs.get("/docs/a", ajax)).body).toBe("a");
    expect((await docs.get("/docs/b", ajax)).body).toBe("site(b)");
  });

  it("yields to an argument default too", async () => {
    const docs = await appWith({
      ...pages,
      ...controller("Docs", "b() { return this.renderWith({}); }"),
      ...settingsFile({ functionName: "renderPage", layout: "/admin" }),
    });
    expect((await docs.get("/docs/b")).body).toBe("admin(b)");
    expect((await docs.get("/docs/a")).body).toBe("admin(a)");
  });
});

it("takes the argument defaults of each call, unless the call has its own", async () => {
  const shop = await appWith({
    ...settingsFile(
      { functionName: "renderPartial", layout: "box" },
      { functionName: "redirectTo", statusCode: 301 },
      { functionName: "sendFile", disposition: "inline" },
      { functionName: "URLFor", onlyPath: false },
    ),
    ...controller(
      "Shop",
      `piece() { return this.renderPartial({ partial: "row" }); }
       move() { return this.redirectTo({ action: "piece" }); }
       file() { return this.sendFile({ file: "a.txt" }); }
       links() { return this.renderText([this.URLFor(), this.URLFor({ onlyPath: true })].join()); }`,
    ),
    ...partialFile("shop/_row", "row"),
    ...partialFile("shop/_box", wrap("box")),
    "app/files/a.txt": "",
  });
  expect((await shop.get("/shop/piece")).body).toBe("box(row)");
  expect((await shop.get("/shop/move")).statusCode).toBe(301);
  expect((await shop.get("/shop/file")).headers["content-disposition"]).toMatch(/^inline/);
  expect((await shop.get("/shop/links")).body).toBe("http://localhost/shop/links,/shop/links");
});
