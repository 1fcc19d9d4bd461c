import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { bench, repository, scratch } from "./paths.ts";

export const SERVERS = ["wheels", "floor", "plain", "adonis"] as const;
export type ServerName = (typeof SERVERS)[number];

/** A server that is ready to run in production. */
export interface Build {
  readonly name: string;
  readonly folder: string;
  /** Node's arguments. */
  readonly command: readonly string[];
}

const servers = join(bench, "servers");

/** The framework and Knex find the SQLite driver for Node 24 here, whichever Node installed them. */
export const environment = { PATH: process.env.PATH, NODE_PATH: join(bench, "node_modules") };

export function buildServer(name: ServerName): Build {
  if (name === "wheels") return buildWheels(name);
  // As `node ace build` does: one JavaScript file for each TypeScript file, and the templates beside them.
  const isAdonis = name === "adonis";
  buildSync({
    absWorkingDir: servers,
    entryPoints: isAdonis ? ["adonis/**/*.ts", "knex-config.ts"] : [`${name}/server.*`],
    outbase: ".",
    outdir: scratch,
    ...(!isAdonis && { bundle: true, packages: "external" }),
    platform: "node",
    format: "esm",
    target: "node24",
  });
  if (isAdonis)
    cpSync(join(servers, "adonis/resources"), join(scratch, "adonis/resources"), { recursive: true });
  return { name, folder: join(scratch, name), command: [isAdonis ? "bin/server.js" : "server.js"] };
}

/** The benchmark's application, with any further files. */
export function buildWheels(name: string, files: Record<string, string> = {}): Build {
  const folder = createProject(files);
  cpSync(join(servers, "wheels"), folder, { recursive: true });
  wheels(folder, "build");
  const fastify = join(repository, "node_modules/fastify-cli/cli.js");
  return { name, folder, command: [fastify, "start", "--address", "127.0.0.1", "app/server.js"] };
}

/** A project with these files, and the repository's build as its `ts-wheels`. */
export function createProject(files: Record<string, string>): string {
  const folder = mkdtempSync(join(scratch, "wheels-"));
  for (const [path, text] of Object.entries({ "package.json": '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  for (const path of ["tsconfig.json", "app/server.js"]) cpSync(join(repository, path), join(folder, path));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(repository, join(folder, "node_modules/ts-wheels"));
  // Lucid has a Knex of its own in the benchmark's node_modules, which is nearer than the framework's.
  symlinkSync(join(repository, "node_modules/knex"), join(folder, "node_modules/knex"));
  return folder;
}

/** Runs the `wheels` command, and gives what it printed. */
export function wheels(cwd: string, ...args: string[]): string {
  const command = join(repository, "dist/framework/cli/main.js");
  return execFileSync(process.execPath, [command, ...args], {
    cwd,
    env: environment,
    encoding: "utf8",
    timeout: 120_000,
  });
}
