import { afterAll, describe, expect, it } from "vitest";
import { appWith, startApp } from "../support/app.ts";
import { controller, layoutFile, page, partialFile, routesFile } from "../support/sources.ts";

const files = {
  "app/controllers/Controller.ts": `import { Controller as Base } from "ts-wheels";
    export abstract class Controller<Name> extends Base<Name> {
      site = "Site";
      private token = "secret";
      ping() { return this.renderText("pong"); }
      overridden() { return this.renderText("base"); }
      protected helper() { return this.renderText("leak"); }
    }`,
  "app/controllers/PriceList.ts": `import { Controller } from "./Controller";
    export class PriceList extends Controller<"priceList"> {
      static init() { this.filters({ through: "track" }); this.verifies({ only: "never", handler: "refuse" }); }
      static list() {}
      byRegion() { return { region: this.params.key }; }
      create() { return this.renderText("created"); }
      noView() {}
      track() {}
      refuse() {}
      list() { return [1]; }
      $internal() { return this.renderText("leak"); }
      get total() { return 1; }
      protected overridden() { return this.renderText("leak"); }
      private secret() { return this.renderText("leak"); }
    }`,
  ...page("pricelist/byregion", "{JSON.stringify(props)}"),
  ...page("pricelist/index", "Index"),
  ...page("pricelist/track", "leak"),
  ...page("pricelist/helpers", "leak"),
  ...page("pricelist/_draft", "leak"),
  ...partialFile("pricelist/receipt", "leak"),
  ...layoutFile("pricelist/layout", "<h.ContentForLayout />"),
  ...page("about-us/the-team", "{props.site} team"),
  ...controller("admin/Boats", `index() { return this.renderText(this.params.controller); }`),
  ...controller(
    "Boats",
    ["index", "new", "create", "show", "edit", "update", "delete"]
      .map((name) => `${name}() { return this.renderText("${name} " + (this.params.key ?? "")); }`)
      .join("\n"),
  ),
  ...routesFile(
    `map.resources("boats"); map.namespace("admin", (admin) => admin.resources("boats", { only: ["index"] }));`,
  ),
};
const app = await startApp({ files });
afterAll(app.close);

it("gives a view what its action returns, and the controller's public fields", async () => {
  const { body } = await app.get("/price-list/by-region/8");
  expect(JSON.parse(body.replaceAll("&quot;", '"'))).toEqual({ site: "Site", region: "8" });
});

it("shows a view that has no action, and one that has no controller", async () => {
  expect((await app.get("/price-list")).body).toBe("Index");
  expect((await app.get("/about-us/the-team")).body).toBe("Site team");
});

it("counts an inherited public method as an action", async () => {
  expect((await app.get("/price-list/ping")).body).toBe("pong");
});

describe("a base class that is reached", () => {
  const inheriting = (name, imports, base) => ({
    [`app/controllers/${name}.ts`]: `${imports}; export class ${name} extends ${base} {}`,
  });
  const sources = {
    "app/lib/base.ts": `import { Controller } from "ts-wheels";
      export class Base extends Controller {
        ping() { return this.renderText("pong"); }
        protected helper() { return this.renderText("leak"); }
      }`,
    "app/lib/named.ts": `export { Base as Renamed } from "./base";`,
    "app/lib/passed.ts": `import { Base } from "./base"; export { Base };`,
    "app/lib/index.ts": `export * from "./circle"; export * from "./named";`,
    "app/lib/circle.ts": `export * from "./index";`,
    ...inheriting("Namespace", `import * as base from "../lib/base"`, "base.Base"),
    ...inheriting("Named", `import { Renamed } from "../lib/named"`, "Renamed"),
    ...inheriting("Passed", `import { Base } from "../lib/passed"`, "Base"),
    ...inheriting("Barrel", `import { Renamed } from "../lib"`, "Renamed"),
  };

  it.each(["namespace", "named", "passed", "barrel"])("by a %s import gives its actions", async (name) => {
    const heirs = await appWith(sources);
    expect((await heirs.get(`/${name}/ping`)).body).toBe("pong");
    expect((await heirs.get(`/${name}/helper`)).statusCode).toBe(404);
  });
});

it.each([
  "secret",
  "helper",
  "overridden",
  "total",
  "site",
  "token",
  "init",
  "track",
  "refuse",
  "$internal",
  "internal",
  "constructor",
  "__proto__",
  "toString",
  "hasOwnProperty",
  "renderText",
  "redirect-to",
  "flash",
  "params",
  "layout",
  "helpers",
  "_draft",
  "draft",
  "receipt",
  "_ping",
])("answers 404 for %s", async (name) => {
  const response = await app.get(`/price-list/${name}`);
  expect(response.statusCode).toBe(404);
  expect(response.body).not.toContain("leak");
});

it.each(["/controller/ping", "/nope/ping", "/constructor", "/wheels/nope"])(
  "answers 404 for %s",
  async (url) => {
    expect((await app.get(url)).statusCode).toBe(404);
  },
);

it("names the file to create, and a near name", async () => {
  const { body } = await app.get("/price-list/no-view");
  expect(body).toContain(
    "Could not find the view page for the <code>noView</code> action in the <code>priceList</code> controller.",
  );
  expect(body).toContain("app/views/pricelist/noView.tsx");
  expect((await app.get("/price-list/by-regoin")).body).toContain("did you mean <code>byRegion</code>");
  expect((await app.get("/price-list/render-text")).body).toContain("Wheels.ActionNotAllowed");
});

it("misses the index page of an empty controller", async () => {
  const { body } = await (await appWith(controller("Say"))).get("/say", { accept: "application/json" });
  expect(body).toContain("Could not find the view page for the `index` action in the `say` controller.");
});

it("explains an action that returns something other than variables", async () => {
  expect((await app.get("/price-list/list")).body).toContain("The <code>list</code> action returned a list.");
});

describe("methods", () => {
  it.each(["GET", "HEAD"])("keep %s from a writing action on the default route", async (method) => {
    for (const url of [
      "/price-list/create",
      "/price-list/CREATE/1",
      "/?controller=price-list&action=create",
    ]) {
      const response = await app.send({ method, url });
      expect([response.statusCode, response.headers.allow]).toEqual([405, "POST"]);
    }
    expect((await app.post("/price-list/create")).body).toBe("created");
  });

  it.each([
    ["GET", "/boats", "index "],
    ["GET", "/boats/", "index "],
    ["POST", "/boats", "create "],
    ["GET", "/boats/new", "new "],
    ["GET", "/boats/3/", "show 3"],
    ["GET", "/boats/3/edit", "edit 3"],
    ["PATCH", "/boats/3", "update 3"],
    ["PUT", "/boats/3", "update 3"],
    ["DELETE", "/boats/3", "delete 3"],
    ["GET", "/admin/boats", "admin/boats"],
  ])("take %s %s to its resource's action", async (method, url, body) => {
    expect((await app.send({ method, url })).body).toBe(body);
  });

  it("can be overridden by a posted _method, but not by a query or towards GET", async () => {
    expect((await app.post("/boats/3", { _method: "delete" })).body).toBe("delete 3");
    expect((await app.get("/boats/3?_method=delete")).body).toBe("show 3");
    expect((await app.post("/boats", { _method: "get" })).body).toBe("create ");
  });

  it("do not include OPTIONS, which is left to CORS", async () => {
    expect((await app.send({ method: "OPTIONS", url: "/price-list/ping" })).statusCode).toBe(404);
  });

  it("are listed when a path has none that fits", async () => {
    const response = await app.send({ method: "DELETE", url: "/boats" });
    expect([response.statusCode, response.headers.allow]).toEqual([405, "GET, HEAD, POST"]);
  });
});

it.each([
  [{ "app/controllers/Say.ts": "export default class {}" }, "export class Say extends Controller"],
  [
    { "app/controllers/Say.ts": controller("Say")["app/controllers/Say.ts"].replace('"say"', '"users"') },
    "calls itself <code>users</code>",
  ],
  [
    controller("Say", `static init() { this.filters({ through: "lod" }); } private load() {}`),
    "Did you mean <code>load</code>?",
  ],
  [
    { "app/views/say/index.tsx": page("say/hello", "")["app/views/say/hello.tsx"] },
    "calls itself <code>say/hello</code>",
  ],
  [
    {
      "app/views/say/index.tsx": `import { view } from "ts-wheels"; export const page = view("say/index", () => "");`,
    },
    "has no component as its default export",
  ],
])("explains a mistake in a file (%#)", async (mistake, message) => {
  const response = await (await appWith(mistake)).get("/say");
  expect(response.statusCode).toBe(500);
  expect(response.body).toContain(message);
});
