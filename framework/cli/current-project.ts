import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { Codebase } from "../application/codebase.ts";
import { Project } from "../application/project.ts";
import { Runtime } from "../application/runtime.ts";
import { Databases } from "../database/databases.ts";
import { projectNotFound } from "./errors.ts";

/** The project that the working directory lies in. */
export function currentProject(): Project {
  return new Project(projectRoot());
}

/** That project's folder. */
export function projectRoot(): string {
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    if (existsSync(join(folder, "app", "server.js"))) return folder;
    if (dirname(folder) === folder) throw projectNotFound();
  }
}

/** The current project's code, as the server would run it. */
export async function currentCodebase(): Promise<Codebase> {
  const project = currentProject();
  return new Codebase(project, await project.readProgram());
}

/** A project's code as it is written, even where the server would run the build. */
export async function sourceCodebase(project: Project): Promise<Codebase> {
  return new Codebase(project, await project.readSource());
}

/** Does some work with the databases open. */
export async function withDatabases<Result>(
  codebase: Codebase,
  work: (databases: Databases) => Promise<Result>,
): Promise<Result> {
  const databases = await Databases.open({
    root: codebase.project.root,
    settings: codebase.configuration.settings,
  });
  try {
    return await work(databases);
  } catch (error) {
    throw codebase.withSourceLines(error);
  } finally {
    await databases.close();
  }
}

/** Does some work inside the started application, as a script would. It serves no requests. */
export async function withRuntime(
  codebase: Codebase,
  work: (runtime: Runtime) => Promise<void>,
): Promise<void> {
  const { default: Fastify } = await import("fastify");
  const { log } = Fastify({ logger: { level: "error", stream: process.stderr } });
  const runtime = await Runtime.start(codebase, { prefix: "", log });
  try {
    await runtime.run(() => work(runtime));
  } catch (error) {
    throw codebase.withSourceLines(error);
  } finally {
    await runtime.stop(() => runtime.events.run("onApplicationEnd"));
  }
}
