import { rm } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { appWith, serve } from "../support/app.ts";
import { wheelsCommand } from "../support/cli.ts";
import { writeFiles } from "../support/files.ts";
import { createProject } from "../support/project.ts";
import { controller, migration, page } from "../support/sources.ts";
import { unmetTypeExpectations } from "../support/typecheck.ts";
import { sampleFiles, zip } from "./packing.ts";

const tables = ["boats", "docks"].map(
  (name) =>
    `await db.schema.createTable("${name}", (table) => table.increments()); await db("${name}").insert({ id: 7 });`,
);
const application = {
  ...migration("1_harbour", tables.join("\n")),
  "app/models/Model.ts": `import { Model as Wheels } from "ts-wheels";\nexport class Model extends Wheels {}`,
  "app/models/Boat.ts": `import { Model } from "./Model";\nexport class Boat extends Model {}`,
  ...controller(
    "Boats",
    `async index() {
      const [boat, dock] = [await Boat.findByKeyOrFail(7), await wheels.model("dock").findByKeyOrFail(7)];
      return { boat, dock, count: await Boat.roughCount(), imported: wheels.timeAgoInWords(Date.now()) };
    }
    estimate() { return this.renderEstimate(this.roughly(1234) + 1); }`,
    'import { Boat } from "../models/Boat";',
  ),
  ...page(
    "boats/index",
    `{[h.timeAgoInWords(0, { toTime: 120_000 }), props.imported, props.boat.describe(), props.dock.describe(), props.count].join("|")}<h.Estimate of={48} />`,
  ),
};
const PAGE =
  '2 minutes (approximately)|less than a minute (approximately)|Boat 7, more or less|Dock 7, more or less|1<data value="48">about 50</data>';

const mistakes = {
  "app/mistakes.tsx": `import { Controller, partial } from "ts-wheels";
import { Boat } from "./models/Boat";
// error: 'string' is not assignable to type 'number'
export const Wrong = partial((_, { Estimate }) => <Estimate of="many" />);
// error: 'string' is not assignable to type 'number'
export const length: number = Boat.new().describe();
// error: Did you mean 'roughCount'
export const count = () => Boat.roughCoont();
// error: 'string' is not assignable to parameter of type 'number'
export const answer = (controller: Controller<"boats">) => controller.renderEstimate("1");`,
};

const asZip = { "app/plugins/Approximately-1.2.zip": zip(sampleFiles) };

async function install(how) {
  const manifest = { type: "module", dependencies: { "wheels-approximately": "1.2.0", fastify: "*" } };
  const project = await createProject({
    ...application,
    ...(how === "zip" ? asZip : { "package.json": JSON.stringify(manifest) }),
  });
  onTestFinished(project.remove);
  if (how === "package")
    await writeFiles(join(project.root, "node_modules/wheels-approximately"), sampleFiles);
  await project.migrate();
  return project;
}

describe.each(["zip", "package"])("the sample plugin, from a %s", (how) => {
  it("works and is typed in views, controllers and models", async () => {
    const project = await install(how);
    const app = await serve(project.root);
    onTestFinished(app.close);
    expect((await app.get("/boats")).body).toBe(PAGE);
    expect((await app.get("/boats/estimate")).body).toBe("about 1000");
    expect((await app.get("/boats/render-estimate")).statusCode).toBe(404);
    await project.write(mistakes);
    expect(await unmetTypeExpectations(project.root)).toEqual([]);
  });

  it("is carried by `wheels build`", async () => {
    const { root } = await install(how);
    await rm(join(root, "app/plugins/approximately"), { recursive: true });
    expect(await wheelsCommand(root, ["build"])).toMatchObject({ failed: false });
    for (const folder of ["app/plugins", "node_modules/wheels-approximately"])
      await rm(join(root, folder), { recursive: true, force: true });
    const app = await serve(root, { env: { WHEELS_ENV: "production" } });
    onTestFinished(app.close);
    expect((await app.get("/boats")).body).toBe(PAGE);
  });
});

it("gives nothing to another application in the same process", async () => {
  const probe = controller(
    "Probe",
    `index() {
      const Dock = wheels.model("dock");
      const added = [this.renderEstimate, Dock.roughCount, Dock.new().describe, wheels.Model.roughCount, Controller.prototype.roughly];
      return this.renderText([wheels.pluginNames(), wheels.timeAgoInWords(Date.now()), added.map((each) => Number(Boolean(each))).join("")].join("|"));
    }`,
  );
  const [withIt, without] = [
    await appWith({ ...application, ...probe, ...asZip }),
    await appWith({ ...application, ...probe }),
  ];
  expect((await withIt.get("/probe")).body).toBe("Approximately|less than a minute (approximately)|11100");
  expect((await without.get("/probe")).body).toBe("|less than a minute|00000");
});
