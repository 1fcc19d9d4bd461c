import { expect, it, onTestFinished } from "vitest";
import { appWith } from "../support/app.ts";
import { wheelsCommand } from "../support/cli.ts";
import { scratchDatabase } from "../support/databases.ts";
import { createProject } from "../support/project.ts";
import { controller, migration, routesFile, settingsFile } from "../support/sources.ts";
import { unmetTypeExpectations } from "../support/typecheck.ts";

const modelFile = (name, members = "") => ({
  [`app/models/${name}.ts`]: `import { Model } from "./Model";\nexport class ${name} extends Model { ${members} }`,
});
const baseFile = (members) => ({
  "app/models/Model.ts": `import { Model as Base } from "ts-wheels";\nexport abstract class Model extends Base { ${members} }`,
});
const tables = (...names) =>
  migration(
    "1_tables",
    `for (const name of ${JSON.stringify(names)})
      await db.schema.createTable(name, (t) => void [t.increments("id"), t.string("name"), t.integer("workerId")]);`,
  );

it("gives models with no file the base model, and types them by the names that were written", async () => {
  const app = await appWith({
    ...tables("cars", "workers", "leaves", "cookies"),
    ...baseFile(`static override init() { this.on("beforeSave", "stamp"); }
      stamp() { Object.assign(this, { name: "stamped" }); }
      greeting() { return "hello"; }`),
    ...modelFile("Worker", 'static override init() { this.hasMany("leaves"); }'),
    ...modelFile("Leave", "isPaid() { return true; }"),
    ...controller(
      "Tries",
      `async index() {
        const car = await wheels.model("car").create({});
        const worker = await wheels.model("worker").create({});
        const cookie = await wheels.model("cookie").create({});
        this.renderText([car.name, car.greeting(), worker.newLeave().isPaid(), cookie.id].join());
      }`,
    ),
  });
  expect((await app.get("/tries")).body).toBe("stamped,hello,true,1");
  expect(await app.read("app/db/schema.d.ts")).not.toContain('"leaf"');
  expect(await unmetTypeExpectations(app.root)).toEqual([]);
}, 120_000);

it("puts models with no file in the base model's data source", async () => {
  const old = await scratchDatabase("SQLite");
  await old.knex.schema.createTable("cars", (table) => table.increments("id"));
  await old.knex("cars").insert({ id: 1 });
  const app = await appWith({
    ...settingsFile({ dataSources: { old: old.source.url } }),
    ...baseFile('static override init() { this.dataSource("old"); }'),
    ...controller("Tries", 'async index() { this.renderText(String(await wheels.model("car").count())); }'),
  });
  expect((await app.get("/tries")).body).toBe("1");
});

it("names a resource's routes after its model, or its `singular`", async () => {
  const app = await appWith({
    ...tables("leaves"),
    ...baseFile(""),
    ...modelFile("Leave"),
    ...routesFile(`map.resources("leaves"); map.resources("sickLeaves");
      map.resources("cookies", { singular: "cookie" }, ({ resources }) => resources("crumbs"));`),
    ...controller(
      "Tries",
      `index() {
        const routes = ["leave", "editLeave", "newSickLeave", "leaf", "cookie"];
        const nested = this.URLFor({ route: "cookieCrumbs", cookieKey: 2 });
        this.renderText([...routes.map((route) => this.URLFor({ route, key: 1 }).split("?")[0]), nested].join(" "));
      }`,
    ),
  });
  expect((await app.get("/tries")).body).toBe(
    "/leaves/1 /leaves/1/edit /sick-leaves/new /leaves/1 /cookies/1 /cookies/2/crumbs",
  );
  expect(await app.read(".wheels/app.d.ts")).toContain('"editLeave"');
});

it("generates code for the models that exist, or that a reference names", async () => {
  const project = await createProject({
    ...tables("leaves", "cookies", "persons"),
    ...baseFile(""),
    ...modelFile("Leave"),
  });
  onTestFinished(project.remove);
  const generate = async (line) => {
    const { failed, output } = await wheelsCommand(project.root, ["generate", ...line.split(" ")]);
    expect(failed, output).toBe(false);
    return output;
  };
  await generate("model grant off:references:Leave cookie:references person:references");
  const grant = await project.read("app/models/Grant.ts");
  expect(grant).toContain('modelName: "leave"');
  expect(grant).toContain('belongsTo("cookie", { joinType');
  expect(grant).toContain('belongsTo("person", { joinType');
  expect(await generate("model person")).not.toContain("create_people");
  const scaffold = await generate("scaffold leaves");
  expect(scaffold).not.toContain("Leaf");
  expect(await project.read("app/controllers/Leaves.ts")).toContain("Leave.findAll");
}, 120_000);
