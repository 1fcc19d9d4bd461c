import { describe, expect, it } from "vitest";
import { appWith } from "../support/app.ts";
import { controller, layoutFile, page, routesFile, settingsFile } from "../support/sources.ts";
import { unmetTypeExpectations } from "../support/typecheck.ts";

const echo = (...actions) =>
  actions
    .map(
      (name) => `${name}() { return this.renderText("${name} " + [this.params.boatKey, this.params.key]); }`,
    )
    .join("\n");

/** Sends each form of a page as a browser would, and gives the answers. */
function sendForms(app, html) {
  const forms = [...html.matchAll(/<form action="(.*?)" method="post">(.*?)<\/form>/g)];
  return Promise.all(
    forms.map(async ([, action, fields]) => {
      const method = /name="_method" value="(\w+)"/.exec(fields)?.[1];
      return (await app.post(action.replaceAll("&amp;", "&"), method ? { _method: method } : {})).body;
    }),
  );
}

describe.each(["On", "Off"])("with URL rewriting %s", (URLRewriting) => {
  const files = {
    ...settingsFile({ URLRewriting, showDebugInformation: false }),
    ...routesFile(`map.namespace("admin", ({ resources }) =>
      resources("boats", ({ member, resources }) => {
        member(({ put, post }) => { put("launch"); post("moor"); });
        resources("legs");
      }));`),
    ...controller("admin/Boats", echo("create", "update", "delete", "launch", "moor")),
    ...controller("admin/Legs", echo("create", "update", "delete")),
  };
  const forms = `<h.StartFormTag action="create" /><h.StartFormTag action="update" key={2} />
    <h.ButtonTo action="delete" key={2} />`;

  it("sends a form to the action that it names, by the method of that action's route", async () => {
    const more = `<h.ButtonTo action="launch" key={2} /><h.ButtonTo action="moor" key={2} />`;
    const app = await appWith({ ...files, ...page("admin/boats/index", forms + more) });
    const answers = await sendForms(app, (await app.get("/admin/boats")).body);
    expect(answers).toEqual(["create ,", "update ,2", "delete ,2", "launch ,2", "moor ,2"]);
  });

  it("keeps the forms of a nested resource inside their parent", async () => {
    const app = await appWith({ ...files, ...page("admin/legs/index", forms) });
    const answers = await sendForms(app, (await app.get("/admin/boats/a%20b/legs")).body);
    expect(answers).toEqual(["create a b,", "update a b,2", "delete a b,2"]);
  });
});

describe.each([true, false])("in a nested resource, with defaultRoutes %s", (defaultRoutes) => {
  const files = {
    ...settingsFile({ showDebugInformation: false }),
    "app/config/routes.ts": `import { routes } from "ts-wheels";
export default routes(({ resources }) => {
  resources("boats", ({ resources }) => resources("legs"));
  resources("legs", { only: "index" });
}, { defaultRoutes: ${defaultRoutes} });`,
    ...controller(
      "Legs",
      `index() { wheels.setPagination({ totalRecords: 20, currentPage: 1, perPage: 10 }); }
       create() { return this.redirectTo({ action: "show", key: 9 }); }`,
    ),
    ...page("legs/index", `<h.PaginationLinks /><h.LinkTo controller="legs" action="index" />`),
    ...page("legs/show", `<h.LinkTo action="edit" key={3}>Edit</h.LinkTo><h.LinkTo action="index" />`),
  };
  const all = defaultRoutes ? "/legs/index" : "/legs";
  const links = async (app, url) =>
    [...(await app.get(url)).body.matchAll(/href="(.*?)"/g)].map(([, href]) => href);

  it("carries the parent's key into links and redirects that name no controller", async () => {
    const app = await appWith(files);
    expect(await links(app, "/boats/5/legs")).toEqual(["/boats/5/legs?page=2", all]);
    expect(await links(app, "/boats/5/legs/1")).toEqual(["/boats/5/legs/3/edit", "/boats/5/legs"]);
    expect((await app.post("/boats/5/legs")).headers.location).toBe("/boats/5/legs/9");
  });

  it("takes the parent from the path only", async () => {
    const app = await appWith(files);
    expect(await links(app, "/legs?boatKey=5")).toEqual([`${all}?page=2`, all]);
  });
});

describe("a namespace's layout", () => {
  const around = (name) => `<h.IncludeLayout>${name}(<h.ContentForLayout />)</h.IncludeLayout>`;

  it("is used by the controllers in it that have none, and nests outwards", async () => {
    const app = await appWith({
      ...settingsFile({ showDebugInformation: false }),
      ...layoutFile("layout", "site(<h.ContentForLayout />)"),
      ...layoutFile("admin/layout", around("admin")),
      ...layoutFile("admin/boats/layout", around("boats")),
      ...page("admin/boats/index", "page"),
      ...page("admin/legs/index", "page"),
      ...page("admin/old/legs/index", "page"),
      ...page("administrators/index", "page"),
      ...controller("admin/Ports", `index() { return this.renderPage({ template: "/admin/legs/index" }); }`),
    });
    const body = async (url) => (await app.get(url)).body;
    expect(await body("/admin--legs")).toBe("site(admin(page))");
    expect(await body("/admin--old--legs")).toBe("site(admin(page))");
    expect(await body("/admin--ports")).toBe("site(admin(page))");
    expect(await body("/admin--boats")).toBe("site(admin(boats(page)))");
    expect(await body("/administrators")).toBe("site(page)");
  });

  it("is typed with the fields that all those controllers have", async () => {
    const app = await appWith({
      ...controller("admin/Boats", `user = "Ann"; fleet = 1; index() {}`),
      ...controller("admin/Legs", `user = "Bo"; index() {}`),
      ...controller("Shop", `user = "Cy"; basket = 1; index() {}`),
      ...controller("shop/Orders", `user = "Di"; index() {}`),
      "app/views/admin/layout.tsx": `import { layout } from "ts-wheels";
export default layout("admin", ({ user }, { LinkTo }) => <LinkTo controller="admin/legs" text={user.trim()} />);
// error: 'fleet' does not exist
layout("admin", ({ fleet }) => fleet);
// error: 'basket' does not exist
layout("shop", ({ basket }) => basket);
// error: "admni"
layout("admni", () => "");`,
    });
    expect(await unmetTypeExpectations(app.root)).toEqual([]);
  });
});

describe("a mistake", () => {
  const files = {
    ...routesFile(`map.resources("boats", { only: ["show", "delete"] });`),
    ...controller("admin/Users", echo("index")),
    ...controller("Boats", echo("show", "create", "delete")),
  };

  it("names the missing route, when a URL spells a controller in a folder", async () => {
    const app = await appWith(files);
    const { statusCode, body } = await app.get("/admin/users");
    expect(statusCode).toBe(404);
    expect(body).toContain("app/controllers/admin/Users.ts");
    expect(body).toMatch(/namespace\(&quot;admin&quot;/);
    expect((await app.get("/admin/usres")).body).toMatch(/did you mean <code>admin\/users</);
  });

  it("names the option that sends another method", async () => {
    const app = await appWith(files);
    expect((await app.post("/boats/1")).body).toContain("method=&quot;delete&quot;");
    expect((await app.get("/boats/create/1")).body).toContain("<code>ButtonTo</code> posts");
  });
});
