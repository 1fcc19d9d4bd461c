import { RequestUrl } from "../routing/request-url.ts";
import type { RouteMatch } from "../routing/route.ts";
import { isRequestData } from "../support/request-data.ts";
import type { Answer } from "./answer.ts";
import { methodNotAllowed, routeNotFound } from "./errors.ts";
import { Exchange } from "./exchange.ts";
import { buildParams } from "./params/params.ts";
import { Uploads } from "./params/uploads.ts";
import { parseUrlEncoded } from "./params/url-encoded.ts";
import { perform } from "./perform.ts";
import type { Visit } from "./visit.ts";

/** Links are followed by crawlers and prefetchers, so the default route keeps GET away from these. */
const WRITING_ACTIONS = new Set(["create", "update", "delete", "destroy"]);

const OVERRIDABLE_METHODS = new Set(["PUT", "PATCH", "DELETE"]);

/** Takes a request from its URL and body to the answer of the action that they lead to. */
export function dispatch(visit: Visit): Answer | Promise<Answer> {
  return withBody(visit, dispatchBody);
}

type BodyHandler<Result> = (visit: Visit, body: unknown) => Result | Promise<Result>;

/** Calls `handle` with the request's parsed body. Uploaded files last until it is done. */
export function withBody<Result>(visit: Visit, handle: BodyHandler<Result>): Result | Promise<Result> {
  const { request } = visit;
  const isMultipart = !visit.isGet && /^multipart\/form-data/i.test(request.headers["content-type"] ?? "");
  return isMultipart ? withUploads(visit, handle) : handle(visit, request.body);
}

async function withUploads<Result>(visit: Visit, handle: BodyHandler<Result>): Promise<Result> {
  const uploads = new Uploads(visit.request, visit.host.settings);
  try {
    const body = await uploads.read().catch((error: unknown) => {
      // The rest of the body stays unread, so the connection can carry no further request.
      visit.reply.header("connection", "close");
      throw error;
    });
    return await handle(visit, body);
  } finally {
    await uploads.remove();
  }
}

function dispatchBody(visit: Visit, body: unknown): Answer | Promise<Answer> {
  const { host } = visit;
  if (visit.isPost && isRequestData(body) && typeof body._method === "string") {
    const method = body._method.trim().toUpperCase();
    if (OVERRIDABLE_METHODS.has(method)) visit.method = method;
  }

  const url = new RequestUrl(visit.url, parseUrlEncoded(visit.queryString, host.settings), host.settings);
  const match = matchRoute(url, visit);
  if (match.controller === "wheels")
    return host.builtInPage(match.action, { ...url.query, ...match.variables }, visit);

  const action = host.actions.find(match.controller, match.action);
  if (match.isDefault && visit.isGet && WRITING_ACTIONS.has(action.foldedName)) refuseMethod(visit, ["POST"]);
  const params = buildParams(url.query, body, {
    name: match.name,
    variables: match.variables,
    controller: action.controller.name,
    action: action.name,
  });
  visit.params = params;
  visit.formats = action.formats;
  visit.urlFormat = match.variables.format ?? url.query.format;
  if (params.format !== visit.urlFormat) visit.bodyFormat = params.format;
  return perform(new Exchange(visit, action, params, match.variables));
}

function matchRoute(url: RequestUrl, visit: Visit): RouteMatch {
  const match = url.match(visit.host.router, visit.method);
  if (match) return match;
  const allowed = url.allowedMethods(visit.host.router);
  if (allowed.length > 0) refuseMethod(visit, allowed);
  throw routeNotFound(visit.method, visit.path);
}

function refuseMethod(visit: Visit, allowed: readonly string[]): never {
  visit.reply.header("allow", allowed.join(", "));
  throw methodNotAllowed(visit.method, visit.path, allowed);
}
