import { randomBytes } from "node:crypto";
import type { FastifyInstance } from "fastify";

const HEADER = "x-request-id";
const FIT_FOR_LOGS = /^[\w.:=-]{1,128}$/;

/** Gives each request the proxy's id, or else one that no other process gives, and sends it back. */
export function addRequestIds(fastify: FastifyInstance): void {
  // Fastify's own ids start from `req-1` in every process.
  const tag = randomBytes(6).toString("hex");
  let count = 0;
  fastify.setGenReqId(({ headers }) => {
    const given = headers[HEADER];
    return typeof given === "string" && FIT_FOR_LOGS.test(given) ? given : `${tag}-${++count}`;
  });
  fastify.addHook("onRequest", (request, reply, done) => {
    reply.header(HEADER, request.id);
    done();
  });
}
