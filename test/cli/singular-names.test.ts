import { expect, it, onTestFinished } from "vitest";
import { modelNames } from "../../framework/cli/generate/names.ts";
import { serve } from "../support/app.ts";
import { wheelsCommand } from "../support/cli.ts";
import { createProject, tutorialFiles } from "../support/project.ts";
import { migration } from "../support/sources.ts";

it.each([
  ["cookie", "cookies"],
  ["movie", "movies"],
  ["leave", "leaves"],
  ["sickLeave", "sickLeaves"],
  ["cache", "caches"],
  ["excuse", "excuses"],
  ["sku", "skus"],
  ["lens", "lenses"],
  ["specimen", "specimens"],
  ["story", "stories"],
  ["shelf", "shelves"],
  ["beach", "beaches"],
  ["person", "people"],
])("gives a model the names %s and %s, from either", (name, controller) => {
  expect(modelNames(name)).toMatchObject({ name, controller });
  expect(modelNames(controller)).toMatchObject({ name, controller });
});

it("keeps a singular that was given, or that a model has", () => {
  expect(modelNames("leaf")).toMatchObject({ name: "leaf", table: "leaves" });
  expect(modelNames("leaves", ["leaf"]).name).toBe("leaf");
  expect(modelNames("cookies", ["cooky"]).name).toBe("cooky");
});

it("scaffolds a table that is named `cookies` as `Cookie`", async () => {
  const project = await createProject({
    ...(await tutorialFiles()),
    ...migration(
      "1_cookies",
      `await db.schema.createTable("cookies", (t) => void [t.increments("id"), t.string("name")]);`,
    ),
  });
  onTestFinished(project.remove);
  const { failed, output } = await wheelsCommand(project.root, ["generate", "scaffold", "cookies"]);
  expect(failed, output).toBe(false);
  expect(output).toContain("app/models/Cookie.ts");
  await project.migrate();
  const app = await serve(project.root);
  onTestFinished(app.close);
  expect((await app.get("/cookies/add")).body).toContain('name="cookie[name]"');
}, 120_000);
