import { join, sep } from "node:path";
import { expect, it } from "vitest";
import { registerProvider } from "../../framework/application/providers.ts";
import { viewFunction } from "../../framework/view/helper/definition.ts";
import { appWith } from "../support/app.ts";
import { repository } from "../support/paths.ts";
import { controller, migration, page } from "../support/sources.ts";
import { unmetTypeExpectations } from "../support/typecheck.ts";

const nothing = () => undefined;
registerProvider({
  name: "bell",
  controllerMethods: { ring: nothing, toll: nothing },
  modelMethods: { chime: nothing, toll: nothing },
  modelClassMethods: { peal: nothing },
  helpers: { Bell: viewFunction(nothing), toll: viewFunction(nothing) },
});

const FRAMEWORK = join(repository, "dist/framework").replaceAll(sep, "/");

/** What the feature's provider.ts would declare. */
const declarations = `import "ts-wheels";
import type { ActionName, ControllerName } from "${FRAMEWORK}/routing/registry.js";
declare module "${FRAMEWORK}/controller/controller.js" {
  interface FeatureController<Name extends ControllerName> {
    ring(times: number): string;
    toll(times: number): string;
  }
}
declare module "${FRAMEWORK}/view/helpers.js" {
  interface FeatureHelpers<Props, Name extends ControllerName> {
    readonly Bell: (options: { action: ActionName<Name>; of?: keyof Props }) => string;
    readonly toll: (times: number) => string;
  }
}
declare module "${FRAMEWORK}/model/model.js" {
  interface FeatureModel {
    chime(times: number): string;
    toll(times: number): string;
  }
  namespace Model {
    function peal(times: number): string;
  }
}`;

const files = {
  "app/bell.ts": declarations,
  ...migration("1_towers", `await db.schema.createTable("towers", (table) => table.increments("id"));`),
  "app/models/Tower.ts": `import { Model } from "ts-wheels";
    export class Tower extends Model {
      override chime(times: number): string { return super.chime(times + 1); }
    }`,
};

it("types a feature's helpers, and its methods of controllers, records and models", async () => {
  const app = await appWith({
    ...files,
    ...controller(
      "Say",
      `index() {
        const Tower = wheels.model("tower");
        const said: string = this.ring(1) + Tower.new().chime(1) + Tower.new().toll(1) + Tower.peal(1);
        // error: not assignable to parameter of type 'number'
        Tower.new().toll("once");
        // error: not assignable to parameter of type 'number'
        Tower.peal("once");
        return { said };
      }
      override ring(times: number) { return super.ring(times); }`,
    ),
    ...page(
      "say/index",
      `<h.Bell action="index" of="said" />
      {/* error: "missing" */}
      <h.Bell action="missing" />
      {/* error: "unsaid" */}
      <h.Bell action="index" of="unsaid" />`,
    ),
  });
  expect(await unmetTypeExpectations(app.root)).toEqual([]);
});

it("keeps the type of a plugin's function that is named like a feature's", async () => {
  const own = `toll(hour: string) { return this.core.toll(hour.length).length; }`;
  const app = await appWith({
    ...files,
    "app/plugins/clock/index.ts": `import { plugin } from "ts-wheels";
      export default plugin({
        name: "Clock",
        mixin: { view: { ${own} }, controller: { ${own} }, model: { ${own} } },
      });`,
    ...controller(
      "Say",
      `index() {
        const Tower = wheels.model("tower");
        return { count: this.toll("noon") * Tower.new().toll("noon") * Tower.peal(1).length };
      }`,
    ),
    ...page("say/index", `{h.toll("noon") * props.count}<h.Bell action="index" />`),
  });
  expect(await unmetTypeExpectations(app.root)).toEqual([]);
});
