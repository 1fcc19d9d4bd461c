import { posix } from "node:path";
import { Controller } from "../../controller/controller.ts";
import { hyphenate, upperFirst } from "../../support/text/names.ts";
import { invalidName } from "../errors.ts";
import { checkedName, inWords } from "./names.ts";
import { routeToFolder } from "./navigation.ts";
import { render } from "./templates.ts";
import { visitHelper } from "./visit-helper.ts";
import type { Workspace } from "./workspace.ts";
import type { Plan } from "./write.ts";

/** These actions get no page, because the default route does not allow GET for them. */
const WRITING_ACTIONS = new Set(["create", "update", "delete", "destroy"]);

/** A controller such as `say` or `admin/reports`, with a page and a test for each action. */
export function planController(workspace: Workspace, given: string, givenActions: readonly string[]): Plan {
  const controller = given
    .split("/")
    .map((part) => checkedName("a controller", part))
    .join("/");
  if (controller === "controller" || controller === "wheels") {
    throw invalidName("a controller", given, "The framework uses it. Choose another.");
  }
  const names = new Set(givenActions.length > 0 ? givenActions.map(checkedAction) : ["index"]);
  const actions = [...names].map((name) => ({
    name,
    title: upperFirst(inWords(name)),
    url: `/${hyphenate(controller)}/${hyphenate(name)}`,
    hasPage: !WRITING_ACTIONS.has(name),
  }));
  const { dir, base } = posix.parse(controller);
  const Class = upperFirst(base);
  const up = dir.replace(/[^/]+\/?/g, "../");
  const data = { controller, Class, actions, toBase: up || "./", toTests: `../${up}` };
  const pages = actions
    .filter(({ hasPage }) => hasPage)
    .map(({ name, title }) => {
      const path = `${controller.toLowerCase()}/${name}`;
      return [`app/views/${path}.tsx`, render("controller/view.tsx", { path, title })];
    });
  return {
    ...routeToFolder(workspace, dir),
    files: {
      [posix.join("app/controllers", dir, `${Class}.ts`)]: render("controller/controller.ts", data),
      ...Object.fromEntries(pages),
      [`test/controllers/${controller}.test.ts`]: render("controller/test.ts", data),
    },
    shared: visitHelper(),
  };
}

function checkedAction(given: string): string {
  const name = checkedName("an action", given);
  if (name in Controller.prototype || name === "layout" || name === "helpers") {
    throw invalidName("an action", given, "The framework uses it. Choose another.");
  }
  return name;
}
