import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { appWith, serve } from "../support/app.ts";
import { wheelsCommand } from "../support/cli.ts";
import { createProject } from "../support/project.ts";
import { page } from "../support/sources.ts";
import { typeErrors } from "../support/typecheck.ts";
import { filesIn, zip } from "./packing.ts";

it("`wheels generate plugin` writes one that compiles, and works in place and as a zip", async () => {
  const usage = page("say/index", `<h.PriceTagGreeting name="ann" />`);
  const project = await createProject(usage);
  onTestFinished(project.remove);
  expect(await wheelsCommand(project.root, ["generate", "plugin", "price-tag"])).toMatchObject({
    failed: false,
  });
  expect(await typeErrors(project.root)).toEqual([]);

  const inPlace = await serve(project.root);
  onTestFinished(inPlace.close);
  const packed = zip(await filesIn(join(project.root, "app/plugins/pricetag")));
  for (const app of [inPlace, await appWith({ ...usage, "app/plugins/PriceTag-0.1.zip": packed })])
    expect((await app.get("/say")).body).toBe("<p>Hello, Ann!</p>");
});
