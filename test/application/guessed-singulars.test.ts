import { expect, it } from "vitest";
import { appWith } from "../support/app.ts";
import { controller, migration, routesFile } from "../support/sources.ts";
import { unmetTypeExpectations } from "../support/typecheck.ts";

const modelFile = (name, init = "") => ({
  [`app/models/${name}.ts`]: `import { Model } from "ts-wheels";
    export class ${name} extends Model { static override init() { ${init} } }`,
});

it("runs and compiles code that uses the guessed singular of a plural", async () => {
  const app = await appWith({
    ...migration(
      "1_tables",
      `for (const name of ["jars", "cookies", "leaves", "caches"])
        await db.schema.createTable(name, (t) => void [t.increments("id"), t.integer("jarId")]);`,
    ),
    ...modelFile("Jar", 'this.hasMany("cookies"); this.hasMany("leaves"); this.hasMany("caches");'),
    ...modelFile("Cooky"),
    ...modelFile("Cache"),
    ...routesFile('map.resources("cookies", ({ resources }) => resources("leaves"));'),
    ...controller(
      "Tries",
      `async index() {
        const jar = await wheels.model("jar").create({});
        const made = [await jar.createCooky({}), await jar.createLeaf({}), await jar.createCach({})];
        const counts = [await jar.cookyCount(), await wheels.model("leaf").count(), await wheels.model("cach").count()];
        const url = this.URLFor({ route: "editCookyLeaf", cookyKey: 1, key: 2 });
        this.renderText([...made.map((record) => record.constructor.name), ...counts, url].join());
      }`,
    ),
  });
  expect((await app.get("/tries")).body).toBe("Cooky,Leaf,Cache,1,1,1,/cookies/1/leaves/2/edit");
  expect(await unmetTypeExpectations(app.root)).toEqual([]);
}, 120_000);
