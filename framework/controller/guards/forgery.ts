import type { FastifyRequest } from "fastify";
import { listOf } from "../../support/utilities/lists.ts";
import { crossOriginRequest, invalidAuthenticityToken } from "../errors.ts";
import type { ActionContext } from "../action-context.ts";
import type { ControllerSettings } from "../settings.ts";
import type { RequestContext } from "../request-context.ts";
import { isValidToken } from "./forgery-tokens.ts";

const SAFE_METHODS = new Set(["GET", "HEAD", "OPTIONS"]);

/** Refuses an unsafe request (POST, PUT and so on) that is cross-site or lacks a required CSRF token. */
export function refuseForgery(actionContext: ActionContext): void {
  const { requestContext, action } = actionContext;
  if (SAFE_METHODS.has(requestContext.request.method) || action.forgery === "ignore") return;
  refuseOtherOrigins(requestContext);

  if (action.forgery === undefined) return;
  const tokens = [actionContext.params.authenticityToken, requestContext.request.headers["x-csrf-token"]];
  if (tokens.some((token) => isValidToken(token, requestContext.session))) return;
  if (action.forgery === "exception") throw invalidAuthenticityToken();
  actionContext.respond({ status: 403, body: "" });
}

/** Refuses a request that a page of another site sent, unless that site is trusted. */
export function refuseOtherOrigins({ request, app }: RequestContext): void {
  const { origin } = request.headers;
  if (isFromAnotherOrigin(request) && !isTrusted(origin, app.settings)) throw crossOriginRequest(origin);
}

/** A request with neither `Sec-Fetch-Site` nor `Origin` is not from a browser, so it cannot be CSRF. */
export function isFromAnotherOrigin({ headers, host }: FastifyRequest): boolean {
  const site = headers["sec-fetch-site"];
  if (site !== undefined) return site !== "same-origin" && site !== "none";
  return headers.origin !== undefined && !isOnHost(headers.origin, host);
}

/** Whether a URL has this host and port. The scheme is ignored, since a proxy may terminate TLS. */
export function isOnHost(url: string, host: string): boolean {
  const parsed = URL.parse(url);
  if (!parsed || !/^https?:$/.test(parsed.protocol)) return false;
  return parsed.host === URL.parse(`${parsed.protocol}//${host}`)?.host;
}

function isTrusted(origin: string | undefined, settings: ControllerSettings): boolean {
  const corsOrigins = settings.allowCorsRequests ? listOf(settings.accessControlAllowOrigin) : [];
  return (
    origin !== undefined && origin !== "*" && [...settings.trustedOrigins, ...corsOrigins].includes(origin)
  );
}
