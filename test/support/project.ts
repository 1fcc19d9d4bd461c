import { mkdir, mkdtemp, readFile, realpath, rm, symlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LoadedCode } from "../../framework/application/loading/loaded-code.ts";
import { Project } from "../../framework/application/loading/project.ts";
import { withDatabases } from "../../framework/cli/current-project.ts";
import { migrate } from "../../framework/database/migrations/migrator.ts";
import { glob, writeFiles } from "./files.ts";
import { repository } from "./paths.ts";

const LINKED_PACKAGES = ["@types", "fastify", "knex", "objection", "preact", "typescript"];

/** A project in a temporary folder, with these files and the repository as its `ts-wheels`. */
export async function createProject(files = {}) {
  const root = await realpath(await mkdtemp(join(tmpdir(), "wheels test ")));
  await writeFiles(root, {
    "package.json": JSON.stringify({ name: "scratch", type: "module" }),
    "tsconfig.json": await readFile(join(repository, "tsconfig.json")),
    "app/server.js": await readFile(join(repository, "app/server.js")),
    ...files,
  });
  await mkdir(join(root, "node_modules"));
  await symlink(repository, join(root, "node_modules/ts-wheels"));
  for (const name of LINKED_PACKAGES) {
    await symlink(join(repository, "node_modules", name), join(root, "node_modules", name));
  }
  return {
    root,
    write: (more) => writeFiles(root, more),
    read: (path) => readFile(join(root, path), "utf8"),
    /** Runs the pending migrations. */
    async migrate(env = {}) {
      const project = new Project(root, { ...env });
      const loadedCode = new LoadedCode(project, await project.readSource());
      const migrations = loadedCode.migrations();
      if (migrations.length > 0)
        await withDatabases(loadedCode, (databases) => migrate(databases.default, migrations));
    },
    remove: () => rm(root, { recursive: true, force: true }),
  };
}

/** The files of the application in this repository, without its database. */
export async function tutorialFiles() {
  const files = {};
  for (const folder of ["app", "public"]) {
    for (const path of await glob(repository, /^(?!.*\.sqlite3)/, folder)) {
      files[path] = await readFile(join(repository, path));
    }
  }
  return files;
}
