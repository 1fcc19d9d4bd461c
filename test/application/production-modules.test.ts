import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, it, onTestFinished } from "vitest";
import { build } from "../../framework/compiler/build.ts";
import { zipped } from "../plugins/packing.ts";
import { SECRET } from "../support/app.ts";
import { createProject } from "../support/project.ts";
import { controller } from "../support/sources.ts";

/** Serves a few requests in a process of its own, and prints every script that V8 has parsed by then. */
const probe = `import { Session } from "node:inspector";
import Fastify from "fastify";
import application from "./app/server.js";
const server = Fastify().register(application);
for (const url of ["/", "/say", "/wheels/routes", "/wheels/docs"]) await server.inject(url);
await server.close();
const session = new Session();
session.connect();
session.on("Debugger.scriptParsed", ({ params }) => console.log(params.url));
session.post("Debugger.enable");`;

/** The files that a script of the framework was joined from, or any other script itself. */
const sourcesOf = (url): string[] =>
  /^file:.*\/dist\/framework\//.test(url)
    ? JSON.parse(readFileSync(new URL(`${url}.map`), "utf8")).sources
    : [url];

it("production loads neither the developer's tools, the compiler, nor what unpacks plugins", async () => {
  const project = await createProject({
    ...controller("Say", `index() { throw new Error("Oops"); }`),
    ...zipped("Word-1.0"),
    "probe.js": probe,
  });
  onTestFinished(project.remove);
  await project.migrate();
  build(project.root);

  const loadedIn = async (WHEELS_ENV) => {
    const env = { WHEELS_ENV, WHEELS_SECRET: SECRET };
    const { stdout } = await promisify(execFile)(process.execPath, ["probe.js"], { cwd: project.root, env });
    // The provider is always loaded, since it declares the settings.
    const isProvider = (path) => /\/debug\/(index|provider|settings)\.ts$/.test(path);
    const loaded = stdout
      .split("\n")
      .flatMap(sourcesOf)
      .filter((path) => !isProvider(path));
    return ["framework/debug", "framework/compiler", "marked", "fflate", "esbuild"].filter((part) =>
      loaded.some((path) => path.includes(`/${part}/`)),
    );
  };
  expect(await loadedIn("production")).toEqual([]);
  expect(await loadedIn("design")).toHaveLength(5);
});
