import type { FastifyReply, FastifyRequest } from "fastify";
import type { HttpResponse } from "../../controller/responses/http-response.ts";
import { dispatch } from "../../controller/dispatch.ts";
import { RequestContext } from "../../controller/request-context.ts";
import { RequestTimer } from "../../controller/request-timer.ts";
import type { Application } from "../application.ts";
import { isPrefetchedReload, readReloadCommand } from "../reloading/from-request.ts";
import { errorResponse, statusOf } from "../pages/error-response.ts";
import { maintenancePage } from "../pages/maintenance.ts";
import { backToPage, prefetchRefusal } from "../pages/reload-controls.tsx";
import type { AppInstance } from "../app-instance.ts";

type Payload = HttpResponse["body"] | undefined;

/** The bytes above which a parsed body costs more to keep waiting than a cohort saves. */
const LARGE_BODY = 4096;

/** Answers a request with a public file or an action. */
export async function serve(
  application: Application,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<Payload> {
  if (!(Number(request.headers["content-length"]) > LARGE_BODY)) await application.batcher.join();
  const { instance } = application;
  const requestContext = new RequestContext(request, reply, instance);
  const file =
    instance.publicFiles.mayHave(requestContext) && (await instance.publicFiles.serve(requestContext));
  if (file) return payloadOf(file, reply);

  const isPlain = instance === application.instance && application.servesPlainly(request);
  return payloadOf(
    await (isPlain ? answerInside(instance, requestContext) : answerWithCare(application, request, reply)),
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
  const { instance } = application;
  const requestContext = new RequestContext(request, reply, instance);
  if (application.turnsAway(request)) {
    // This may be a reload that failed, of which the page says nothing.
    const err = instance.loadedCode.withSourceLines(error);
    instance.log[statusOf(error) >= 500 ? "error" : "info"]({ err }, "A request failed during maintenance");
    return payloadOf(await maintenancePage(requestContext, instance, application.reloadsFreely), reply);
  }
  const work = () => answerInside(instance, requestContext, () => Promise.reject(error));
  return payloadOf(await (instance.tools?.observe(requestContext, performance.now(), work) ?? work()), reply);
}

/** The longer way: a reload, the maintenance gate, saved files, and the developer's tools. */
async function answerWithCare(
  application: Application,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<HttpResponse> {
  const arrivedAt = performance.now();
  if (application.acceptsReloads && isPrefetchedReload(request, application.reloadPassword))
    return prefetchRefusal(application.instance.prefix);
  const command =
    application.acceptsReloads &&
    (await readReloadCommand(reply, application.reloadPassword, application.instance.services.counters));
  if (command) await application.applyCommand(command);

  const arrival = new RequestContext(request, reply, application.instance);
  const redirect = command && backToPage(arrival);
  if (redirect) return redirect;
  if (application.turnsAway(request))
    return maintenancePage(arrival, application.instance, application.reloadsFreely);
  const toolsResponse = await application.instance.tools?.response(arrival);
  if (toolsResponse) return toolsResponse;

  if (application.isWatching) await application.refresh();
  const { instance } = application;
  const requestContext = new RequestContext(request, reply, instance);
  if (application.turnsAway(request))
    return maintenancePage(requestContext, instance, application.reloadsFreely);
  const work = () => answerInside(instance, requestContext);
  return instance.tools?.observe(requestContext, arrivedAt, work) ?? work();
}

function answerInside(
  instance: AppInstance,
  requestContext: RequestContext,
  answer = answerRequest,
): Promise<HttpResponse> {
  return instance.runRequest(() => {
    const timer = (requestContext.timer = RequestTimer.start());
    const answering = answer(requestContext, instance).catch((error: unknown) => {
      if (timer) timer.error = error;
      return errorResponse(error, requestContext, instance);
    });
    if (!timer) return answering;
    return answering.then((response) => {
      const { reply } = requestContext;
      timer.finish(requestContext, reply.sent ? reply.statusCode : response.status);
      return response;
    });
  });
}

async function answerRequest(requestContext: RequestContext, { events }: AppInstance): Promise<HttpResponse> {
  const { request, reply } = requestContext;
  const loading = requestContext.loadSession();
  if (loading) await loading;
  if (events.has("onRequestStart")) {
    await events.run("onRequestStart", { request, reply, session: requestContext.session });
    // What the event read cannot reach a page unless the controller reads it again.
    requestContext.personalReads = 0;
  }

  requestContext.timer?.enter("setup");
  const response = reply.sent ? { status: reply.statusCode, body: "" } : await dispatch(requestContext);
  requestContext.timer?.enter("requestEnd");
  const { isPersonal } = requestContext;
  if (events.has("onRequestEnd"))
    await events.run("onRequestEnd", { request, reply, session: requestContext.session });
  const saving = requestContext.saveSession();
  if (saving) await saving;
  if ((isPersonal || reply.hasHeader("set-cookie")) && !reply.hasHeader("cache-control")) {
    reply.header("cache-control", "private");
  }
  return response;
}

/** Sets the status and headers. Fastify sends what a handler returns; given the reply, it would watch the socket. */
function payloadOf({ status, type, headers, body }: HttpResponse, reply: FastifyReply): Payload {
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
