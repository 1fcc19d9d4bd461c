import Fastify from "fastify";
import { afterAll, aroundEach } from "vitest";
import { LoadedCode } from "../../../framework/application/loading/loaded-code.ts";
import { Project } from "../../../framework/application/loading/project.ts";
import { AppInstance } from "../../../framework/application/app-instance.ts";
import { Transaction } from "../../../framework/database/transactions/transaction.ts";
import { createProject } from "../../support/project.ts";
import { fleetFiles } from "./fleet.ts";
import { paramsOf } from "./submission.ts";

/** The fleet's models by name. Each test of the file runs as one request, whose writes are undone. */
export async function fleetModels() {
  const folder = await createProject(fleetFiles);
  await folder.migrate();
  const project = new Project(folder.root, {});
  const loadedCode = new LoadedCode(project, await project.readSource());
  const runtime = await AppInstance.start(loadedCode, { prefix: "", log: Fastify().log });
  afterAll(() => runtime.stop().then(folder.remove));
  aroundEach((run) => runtime.runRequest(() => new Transaction().run(run, () => false)));

  const files = Object.keys(fleetFiles).filter((path) => path.startsWith("app/models/"));
  return Object.assign({}, ...files.map((path) => loadedCode.load(path.slice("app/".length))));
}

/** What `params.ship` holds after a form has sent these fields. */
export function posted(fields) {
  return paramsOf(fields).ship;
}
