import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { routeDeclarations } from "../../framework/compiler/route-types.ts";
import { writeFiles } from "../support/files.ts";
import { repository } from "../support/paths.ts";
import { unmetTypeExpectations } from "../support/typecheck.ts";
import { site } from "./site.ts";

const { router } = site(({ get, resources }) => {
  get({ name: "archive", pattern: "in/[year]/[month]", to: "a#b" });
  get({ name: "archive", pattern: "in/[year]", to: "a#b" });
  resources("users", { only: ["index", "show"] });
});

test("a variable is required only if every route of the name needs it", () => {
  expect(routeDeclarations(router).split("\n")).toEqual([
    '"archive": { required: "year"; optional: "month" };',
    '"users": { required: never; optional: "format" };',
    '"user": { required: "key"; optional: "format" };',
  ]);
});

const registry = `
import "routing/index";
declare module "routing/index" {
  interface Controllers {
    users: { actions: "index" | "show" };
    posts: { actions: "index" | "publish" };
    "admin/reports": { actions: "daily" };
  }
  interface Routes { ${routeDeclarations(router)} }
}`;

const routesFile = `
import { routes } from "routing/index";
export default routes(({ addRoute, get, delete: del, root, resources, namespace }) => {
  addRoute({ name: "home", pattern: "", controller: "wheels", action: "wheels" });
  addRoute({ pattern: "x/[controller]", action: "anything" });
  addRoute({ pattern: "x/[action]", controller: "admin/reports" });
  root({ to: "users#index" });
  del({ pattern: "x", controller: "posts", action: "publish" });
  resources("people", { controller: "users", only: ["new"] }, ({ member }) => member(({ post }) => post("ban")));
  namespace("admin", ({ get }) => {
    get({ name: "daily", to: "reports#daily" });
    get({ name: "daily", controller: "reports", action: "daily" });
    // error: "users#index"
    get({ name: "list", to: "users#index" });
  });
  // error: Did you mean '"users#show"'
  get({ pattern: "x", to: "users#shw" });
  // error: '"publish"' is not assignable
  get({ pattern: "x", controller: "users", action: "publish" });
  // error: "userz"
  get({ pattern: "x", controller: "userz" });
  // error: "destroy"
  resources("users", { only: ["destroy"] });
});`;

const links = `
import type { ControllerName, RouteName } from "routing/registry";
import type { UrlContext } from "routing/url-for";
import { urlFor } from "routing/url-for";
import type { UrlOptions } from "routing/url-options";
declare const context: UrlContext;
const link = <Name extends ControllerName = "users", Route extends RouteName | undefined = undefined>(
  options: UrlOptions<Name, Route>,
) => urlFor(options, context);

link({ action: "show", key: { key: () => 1 }, params: { a: [1], b: { c: true } } });
link({ controller: "posts", action: "publish", key: [1, "a"] });
link({ route: "archive", year: 2024 });
link({ route: "archive", year: 2024, month: 5n, anchor: "top" });
link({ route: "user", key: 1, format: "json" });
// error: Type '"publish"' is not assignable to type '"index" | "show" | undefined'
link({ action: "publish" });
// error: '"show"' is not assignable
link({ controller: "posts", action: "show" });
// error: Did you mean '"posts"'
link({ controller: "postz" });
// error: Did you mean '"archive"'
link({ route: "archiv" });
// error: Property 'year' is missing
link({ route: "archive" });
// error: Property 'key' is missing
link({ route: "user" });
// error: 'day' does not exist
link({ route: "archive", year: 2024, day: 1 });
// error: 'year' does not exist
link({ action: "show", year: 2024 });
// error: 'id' does not exist
link({ key: { id: 1 } });`;

test("the compiler checks the names in routes and in links", async () => {
  const folder = await mkdtemp(join(tmpdir(), "wheels-routing-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const tsconfig = {
    extends: join(repository, "tsconfig.json"),
    compilerOptions: {
      allowImportingTsExtensions: true,
      typeRoots: [join(repository, "node_modules/@types")],
      jsxImportSource: null,
      paths: { "routing/*": [join(repository, "framework/routing/*.ts")] },
    },
    include: ["."],
  };
  await writeFiles(folder, {
    "tsconfig.json": JSON.stringify(tsconfig),
    "registry.d.ts": registry,
    "routes.ts": routesFile,
    "links.ts": links,
  });
  expect(await unmetTypeExpectations(folder)).toEqual([]);
});
