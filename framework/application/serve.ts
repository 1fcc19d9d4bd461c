import type { FastifyReply, FastifyRequest } from "fastify";
import type { Answer } from "../controller/answer.ts";
import { dispatch } from "../controller/dispatch.ts";
import { Visit } from "../controller/visit.ts";
import type { Application } from "./application.ts";
import { isPrefetchedOrder, takeOrders } from "./orders/from-request.ts";
import { answerError, statusOf } from "./pages/answer-error.ts";
import { maintenancePage } from "./pages/maintenance.ts";
import { backToPage, prefetchRefusal } from "./pages/reload-controls.tsx";
import type { Runtime } from "./runtime.ts";

type Payload = Answer["body"] | undefined;

/** The bytes above which a parsed body costs more to keep waiting than a cohort saves. */
const LARGE_BODY = 4096;

/** Answers a request with a public file or an action. */
export async function serve(
  application: Application,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<Payload> {
  if (!(Number(request.headers["content-length"]) > LARGE_BODY)) await application.cohort.join();
  const { runtime } = application;
  const visit = new Visit(request, reply, runtime);
  const file = runtime.publicFiles.mayHave(visit) && (await runtime.publicFiles.serve(visit));
  if (file) return payloadOf(file, reply);

  const isPlain = runtime === application.runtime && application.servesPlainly(request);
  return payloadOf(
    await (isPlain ? answerInside(runtime, visit) : answerWithCare(application, request, reply)),
    reply,
  );
}

/** Answers a request that failed before it reached the application: its body was unreadable, or the code is. */
export async function serveError(
  application: Application,
  error: unknown,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<Payload> {
  const { runtime } = application;
  const visit = new Visit(request, reply, runtime);
  if (application.turnsAway(request)) {
    // This may be a reload that failed, of which the page says nothing.
    const err = runtime.codebase.withSourceLines(error);
    runtime.log[statusOf(error) >= 500 ? "error" : "info"]({ err }, "A request failed during maintenance");
    return payloadOf(await maintenancePage(visit, runtime, application.reloadsFreely), reply);
  }
  const work = () => runtime.runRequest(() => answerError(error, visit, runtime));
  return payloadOf(await (runtime.tools?.observe(visit, performance.now(), work) ?? work()), reply);
}

/** The longer way: a reload, the maintenance gate, saved files, and the developer's tools. */
async function answerWithCare(
  application: Application,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<Answer> {
  const arrivedAt = performance.now();
  if (application.takesOrders && isPrefetchedOrder(request, application.reloadPassword))
    return prefetchRefusal(application.runtime.prefix);
  const orders =
    application.takesOrders &&
    (await takeOrders(reply, application.reloadPassword, application.runtime.cache.store));
  if (orders) await application.obey(orders);

  const arrival = new Visit(request, reply, application.runtime);
  const redirect = orders && backToPage(arrival);
  if (redirect) return redirect;
  if (application.turnsAway(request))
    return maintenancePage(arrival, application.runtime, application.reloadsFreely);
  const toolsAnswer = await application.runtime.tools?.answer(arrival);
  if (toolsAnswer) return toolsAnswer;

  if (application.isWatching) await application.refresh();
  const { runtime } = application;
  const visit = new Visit(request, reply, runtime);
  if (application.turnsAway(request)) return maintenancePage(visit, runtime, application.reloadsFreely);
  const work = () => answerInside(runtime, visit);
  return runtime.tools?.observe(visit, arrivedAt, work) ?? work();
}

function answerInside(runtime: Runtime, visit: Visit): Promise<Answer> {
  return runtime.runRequest(() =>
    answerRequest(visit, runtime).catch((error: unknown) => answerError(error, visit, runtime)),
  );
}

async function answerRequest(visit: Visit, { events }: Runtime): Promise<Answer> {
  const { request, reply } = visit;
  const loading = visit.loadSession();
  if (loading) await loading;
  if (events.has("onRequestStart")) {
    await events.run("onRequestStart", { request, reply, session: visit.session });
    // What the event read cannot reach a page unless the controller reads it again.
    visit.personalReads = 0;
  }

  visit.stopwatch?.enter("setup");
  const answer = reply.sent ? { status: reply.statusCode, body: "" } : await dispatch(visit);
  visit.stopwatch?.enter("requestEnd");
  const { isPersonal } = visit;
  if (events.has("onRequestEnd"))
    await events.run("onRequestEnd", { request, reply, session: visit.session });
  const saving = visit.saveSession();
  if (saving) await saving;
  if ((isPersonal || reply.hasHeader("set-cookie")) && !reply.hasHeader("cache-control")) {
    reply.header("cache-control", "private");
  }
  return answer;
}

/** Sets the status and headers. Fastify sends what a handler returns; given the reply, it would watch the socket. */
function payloadOf({ status, type, headers, body }: Answer, reply: FastifyReply): Payload {
  if (reply.sent) return undefined;
  if (headers) {
    const vary = reply.getHeader("vary");
    reply.headers(headers);
    if (vary && headers.vary) reply.header("vary", `${String(vary)}, ${headers.vary}`);
  }
  if (type !== undefined) reply.header("content-type", type);
  reply.code(status);
  return body === "" ? undefined : body;
}
