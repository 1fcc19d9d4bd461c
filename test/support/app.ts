import { join } from "node:path";
import { pathToFileURL } from "node:url";
import Fastify from "fastify";
import { onTestFinished } from "vitest";
import { build } from "../../framework/compiler/build.ts";
import { wheels } from "../../framework/server.ts";
import { createProject } from "./project.ts";
import { visitor } from "./visitor.ts";

export const SECRET = "a secret that is long enough for production";

interface AppOptions {
  /** `{ "app/controllers/Say.ts": "…" }`. In an environment for developers, its types are written too. */
  files?: object;
  /** Environment variables. With `WHEELS_ENV: "production"`, the application is built first and given a secret. */
  env?: Record<string, string>;
  prefix?: string;
  /** Options for Fastify. */
  server?: object;
}

/** Writes an application to a temporary folder, migrates it and starts it. Call `close` when done. */
export async function startApp({ files = {}, env = {}, ...options }: AppOptions = {}) {
  const project = await createProject(files);
  try {
    await project.migrate(env);
    if (env.WHEELS_ENV === "production") build(project.root);
    const server = await serve(project.root, { env, ...options });
    const close = async () => {
      try {
        await server.close();
      } finally {
        await project.remove();
      }
    };
    return { ...project, ...server, close };
  } catch (error) {
    await project.remove();
    throw error;
  }
}

/** {@link startApp} for one test, which closes it. */
export async function appWith(files: object, options: AppOptions = {}) {
  const app = await startApp({ files, ...options });
  onTestFinished(app.close);
  return app;
}

/** Starts the application in a folder. `get`, `post` and `send` come from a new visitor each time. */
export async function serve(root, { env = {}, prefix = "", server = {} }: AppOptions = {}) {
  const logs: Record<string, unknown>[] = [];
  const stream = { write: (line) => logs.push(JSON.parse(line)) };
  const fastify = Fastify({ logger: { level: "warn", stream }, ...server });
  const secret = env.WHEELS_ENV === "production" && { WHEELS_SECRET: SECRET };
  await fastify.register(wheels(pathToFileURL(join(root, "app/server.js"))), {
    prefix,
    env: { ...secret, ...env },
  });
  await fastify.ready();
  return {
    fastify,
    logs,
    /** A client that keeps its cookies. */
    visitor: () => visitor(fastify),
    get: (url, headers = {}) => visitor(fastify).get(url, headers),
    post: (url, form: string | object = {}, headers = {}) => visitor(fastify).post(url, form, headers),
    send: (request) => visitor(fastify).send(request),
    /** Listens on loopback, and gives the address. */
    listen: () => fastify.listen({ port: 0, host: "127.0.0.1" }),
    close: async () => {
      await fastify.close();
    },
  };
}
