import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Command } from "commander";
import { resolve } from "import-meta-resolve";
import { Codebase } from "../../application/codebase.ts";
import type { Project } from "../../application/project.ts";
import { importPeer } from "../../support/optional-peer.ts";
import { currentProject, withDatabases, withModels } from "../current-project.ts";
import { describeFailure } from "../failure.ts";

export function addTypeCommands(wheels: Command): void {
  wheels
    .command("types")
    .description("write the declarations of columns, controllers, views and routes")
    .action(() => refreshTypes(currentProject()));
  wheels
    .command("check")
    .description("refresh the declarations, then type-check the application")
    .action(() => check(currentProject()));
}

async function refreshTypes(project: Project): Promise<void> {
  const { writeAppTypes, writeSchemaTypesIfMigrated } = await import("../../application/write-types.ts");
  const codebase = new Codebase(project, await project.readSource());
  writeAppTypes(codebase);
  await withDatabases(codebase, (databases) =>
    withModels(codebase, databases, async (models) => {
      if (await writeSchemaTypesIfMigrated(codebase, models, databases)) return;
      console.log(
        "Kept app/db/schema.d.ts as it is, since the database has migrations still to run. For the types of new columns, run `npx wheels db migrate`.",
      );
    }),
  );
}

async function check(project: Project): Promise<void> {
  // What keeps the application from loading is often a type error, which the compiler then points at.
  // And with the committed schema, a check needs no database.
  await refreshTypes(project).catch((error: unknown) => {
    console.warn(`Some declarations were not refreshed: ${describeFailure(error)}\n`);
  });
  const { status } = spawnSync(process.execPath, [await findCompiler(project)], {
    cwd: project.root,
    stdio: "inherit",
  });
  if (status === 0) console.log("No type errors.");
  else process.exitCode = 1;
}

function findCompiler({ root }: Project): Promise<string> {
  return importPeer("typescript", "`wheels check`", async () => {
    const manifest = resolve("typescript/package.json", pathToFileURL(join(root, "package.json")).href);
    return join(dirname(fileURLToPath(manifest)), "bin", "tsc");
  });
}
