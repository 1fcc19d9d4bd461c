import type { FastifyReply, FastifyRequest } from "fastify";
import type { Answer } from "../controller/answer.ts";
import { dispatch } from "../controller/dispatch.ts";
import { Visit } from "../controller/visit.ts";
import type { Application } from "./application.ts";
import { answerError } from "./pages/answer-error.tsx";
import type { Runtime } from "./runtime.ts";

/** Answers a request with a public file or an action. */
export async function serve(
  application: Application,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const arrival = new Visit(request, reply, application.runtime);
  const { publicFiles } = application.runtime;
  const file = publicFiles.mayHave(arrival) && (await publicFiles.serve(arrival));
  if (file) return send(file, arrival);

  if (application.isWatching) await application.refresh();
  const { runtime } = application;
  const visit = runtime === arrival.host ? arrival : new Visit(request, reply, runtime);
  const answer = await runtime.runRequest(() =>
    answerRequest(visit, runtime).catch((error: unknown) => answerError(error, visit, runtime)),
  );
  return send(answer, visit);
}

/** Answers a request that failed before it reached the application: its body was unreadable, or the code is. */
export async function serveError(
  application: Application,
  error: unknown,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const { runtime } = application;
  const visit = new Visit(request, reply, runtime);
  return send(await runtime.runRequest(() => answerError(error, visit, runtime)), visit);
}

async function answerRequest(visit: Visit, { events }: Runtime): Promise<Answer> {
  const { request, reply } = visit;
  await visit.loadSession();
  if (events.has("onRequestStart")) {
    await events.run("onRequestStart", { request, reply, session: visit.session });
    // What the event read cannot reach a page unless the controller reads it again.
    visit.personalReads = 0;
  }

  const answer = reply.sent ? { status: reply.statusCode, body: "" } : await dispatch(visit);
  const isPersonal = visit.personalReads > 0;
  if (events.has("onRequestEnd"))
    await events.run("onRequestEnd", { request, reply, session: visit.session });
  await visit.saveSession();
  if ((isPersonal || reply.hasHeader("set-cookie")) && !reply.hasHeader("cache-control")) {
    reply.header("cache-control", "private");
  }
  return answer;
}

function send({ status, type, headers, body }: Answer, { reply }: Visit): FastifyReply {
  if (reply.sent) return reply;
  if (headers) {
    const vary = reply.getHeader("vary");
    reply.headers(headers);
    if (vary && headers.vary) reply.header("vary", `${String(vary)}, ${headers.vary}`);
  }
  if (type !== undefined) reply.header("content-type", type);
  return reply.code(status).send(body === "" ? undefined : body);
}
