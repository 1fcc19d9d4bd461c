import { randomBytes, timingSafeEqual } from "node:crypto";
import type { FastifyRequest } from "fastify";
import { listOf } from "../../support/utilities/lists.ts";
import { crossOriginRequest, invalidAuthenticityToken } from "../errors.ts";
import type { ActionContext } from "../action-context.ts";
import type { ControllerSettings } from "../settings.ts";
import type { RequestContext } from "../request-context.ts";

const SAFE_METHODS = new Set(["GET", "HEAD", "OPTIONS"]);
const SECRET_BYTES = 32;

/** Refuses a request that changes something if another site sent it, or if it lacks a token that is demanded. */
export function refuseForgery(actionContext: ActionContext): void {
  const { requestContext, action } = actionContext;
  if (SAFE_METHODS.has(requestContext.request.method) || action.forgery === "ignore") return;
  refuseOtherOrigins(requestContext);

  if (action.forgery === undefined) return;
  const tokens = [actionContext.params.authenticityToken, requestContext.request.headers["x-csrf-token"]];
  if (tokens.some((token) => isValidToken(token, requestContext))) return;
  if (action.forgery === "exception") throw invalidAuthenticityToken();
  actionContext.respond({ status: 403, body: "" });
}

/** Refuses a request that a page of another site sent, unless that site is trusted. */
export function refuseOtherOrigins({ request, app }: RequestContext): void {
  const { origin } = request.headers;
  if (isFromAnotherOrigin(request) && !isTrusted(origin, app.settings)) throw crossOriginRequest(origin);
}

/** A request with neither header does not come from a browser, so it carries no visitor's cookies unasked. */
export function isFromAnotherOrigin({ headers, host }: FastifyRequest): boolean {
  const site = headers["sec-fetch-site"];
  if (site !== undefined) return site !== "same-origin" && site !== "none";
  return headers.origin !== undefined && !isOnHost(headers.origin, host);
}

/** Whether a URL has this host and port. The scheme is not compared, since a proxy may have ended TLS. */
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

/** A token for this visitor. It is masked anew each time, so that compression cannot reveal it. */
export function issueToken(requestContext: RequestContext): string {
  let secret = secretOf(requestContext);
  if (!secret) {
    secret = randomBytes(SECRET_BYTES);
    requestContext.session.$forgerySecret = secret.toString("base64url");
  }
  const mask = randomBytes(SECRET_BYTES);
  return Buffer.concat([mask, xor(mask, secret)]).toString("base64url");
}

/** Makes every token issued so far worthless. */
export function revokeTokens(requestContext: RequestContext): void {
  delete requestContext.session.$forgerySecret;
}

function isValidToken(token: unknown, requestContext: RequestContext): boolean {
  const secret = secretOf(requestContext);
  if (!secret || typeof token !== "string") return false;
  const bytes = Buffer.from(token, "base64url");
  if (bytes.length !== 2 * SECRET_BYTES) return false;
  return timingSafeEqual(xor(bytes.subarray(0, SECRET_BYTES), bytes.subarray(SECRET_BYTES)), secret);
}

function secretOf(requestContext: RequestContext): Buffer | undefined {
  const secret = requestContext.session.$forgerySecret;
  return typeof secret === "string" ? Buffer.from(secret, "base64url") : undefined;
}

function xor(left: Buffer, right: Buffer): Uint8Array {
  return left.map((byte, index) => byte ^ right.readUInt8(index));
}
