import { setTimeout as sleep } from "node:timers/promises";
import type { FastifyInstance, FastifyReply } from "fastify";
import { databaseBusy } from "../../database/errors.ts";
import type { Application } from "../application.ts";
import type { AppInstance } from "../app-instance.ts";

const PATIENCE = 2000;

/** The routes that a load balancer polls. They run no application code, and answer in maintenance too. */
export function addHealthRoutes(fastify: FastifyInstance, application: Application): void {
  // Anyone can ask, so concurrent checks share one query.
  let check: Promise<boolean> | undefined;
  const options = { logLevel: "warn" } as const;
  fastify.get("/wheels/live", options, (_request, reply) => response(reply, true));
  fastify.get("/wheels/ready", options, async (_request, reply) => {
    check ??= isReady(application.instance).finally(() => (check = undefined));
    return response(reply, await check);
  });
}

function response(reply: FastifyReply, isWell: boolean): FastifyReply {
  return reply
    .code(isWell ? 200 : 503)
    .header("cache-control", "no-store")
    .send({ status: isWell ? "ok" : "unavailable" });
}

/** Only the default database counts: without Redis or mail, most pages can still be served. */
async function isReady({ services, log }: AppInstance): Promise<boolean> {
  const database = services.databases.default;
  const late = sleep(PATIENCE, undefined, { ref: false }).then(() => {
    throw databaseBusy(database.source.name);
  });
  try {
    await Promise.race([database.knex.select(database.knex.raw("1")), late]);
    return true;
  } catch (error) {
    log.error({ err: error }, "The application is not ready");
    return false;
  }
}
