import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { LoadedCode } from "../application/loading/loaded-code.ts";
import { Project } from "../application/loading/project.ts";
import { AppInstance } from "../application/app-instance.ts";
import { Databases } from "../database/databases.ts";
import { projectNotFound } from "./errors.ts";

/** The project that contains the working directory. */
export function currentProject(): Project {
  return new Project(projectRoot());
}

/** The nearest folder, at or above the working directory, that has app/server.js. */
export function projectRoot(): string {
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    if (existsSync(join(folder, "app", "server.js"))) return folder;
    if (dirname(folder) === folder) throw projectNotFound();
  }
}

/** The current project's code, as the server would run it. */
export async function currentCode(): Promise<LoadedCode> {
  const project = currentProject();
  return new LoadedCode(project, await project.readCode());
}

/** A project's code from its source, even in an environment where the server would run the build. */
export async function loadSourceCode(project: Project): Promise<LoadedCode> {
  return new LoadedCode(project, await project.readSource());
}

/** Opens the databases, runs `work`, and closes them. */
export async function withDatabases<Result>(
  loadedCode: LoadedCode,
  work: (databases: Databases) => Promise<Result>,
): Promise<Result> {
  const databases = await Databases.open({
    root: loadedCode.project.root,
    settings: loadedCode.configuration.settings,
  });
  try {
    return await work(databases);
  } catch (error) {
    throw loadedCode.withSourceLines(error);
  } finally {
    await databases.close();
  }
}

/** Starts the application without serving requests, runs `work` inside it, and stops it. */
export async function withInstance(
  loadedCode: LoadedCode,
  work: (instance: AppInstance) => Promise<void>,
): Promise<void> {
  const { default: Fastify } = await import("fastify");
  const { log } = Fastify({ logger: { level: "error", stream: process.stderr } });
  const instance = await AppInstance.start(loadedCode, { prefix: "", log });
  try {
    await instance.run(() => work(instance));
  } catch (error) {
    throw loadedCode.withSourceLines(error);
  } finally {
    await instance.stop(() => instance.events.run("onApplicationEnd"));
  }
}
