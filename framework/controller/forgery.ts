import { randomBytes, timingSafeEqual } from "node:crypto";
import type { FastifyRequest } from "fastify";
import { listOf } from "../support/lists.ts";
import { crossOriginRequest, invalidAuthenticityToken } from "./errors.ts";
import type { Exchange } from "./exchange.ts";
import type { ControllerSettings } from "./settings.ts";
import type { Visit } from "./visit.ts";

const SAFE_METHODS = new Set(["GET", "HEAD", "OPTIONS"]);
const SECRET_BYTES = 32;

/** Refuses a request that changes something if another site sent it, or if it lacks a token that is demanded. */
export function refuseForgery(exchange: Exchange): void {
  const { visit, action } = exchange;
  if (SAFE_METHODS.has(visit.request.method) || action.forgery === "ignore") return;
  refuseOtherOrigins(visit);

  if (action.forgery === undefined) return;
  const tokens = [exchange.params.authenticityToken, visit.request.headers["x-csrf-token"]];
  if (tokens.some((token) => isValidToken(token, visit))) return;
  if (action.forgery === "exception") throw invalidAuthenticityToken();
  exchange.respond({ status: 403, body: "" });
}

/** Refuses a request that a page of another site sent, unless that site is trusted. */
export function refuseOtherOrigins({ request, host }: Visit): void {
  const { origin } = request.headers;
  if (isFromAnotherOrigin(request) && !isTrusted(origin, host.settings)) throw crossOriginRequest(origin);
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
export function issueToken(visit: Visit): string {
  let secret = secretOf(visit);
  if (!secret) {
    secret = randomBytes(SECRET_BYTES);
    visit.session.$forgerySecret = secret.toString("base64url");
  }
  const mask = randomBytes(SECRET_BYTES);
  return Buffer.concat([mask, xor(mask, secret)]).toString("base64url");
}

/** Makes every token issued so far worthless. */
export function revokeTokens(visit: Visit): void {
  delete visit.session.$forgerySecret;
}

function isValidToken(token: unknown, visit: Visit): boolean {
  const secret = secretOf(visit);
  if (!secret || typeof token !== "string") return false;
  const bytes = Buffer.from(token, "base64url");
  if (bytes.length !== 2 * SECRET_BYTES) return false;
  return timingSafeEqual(xor(bytes.subarray(0, SECRET_BYTES), bytes.subarray(SECRET_BYTES)), secret);
}

function secretOf(visit: Visit): Buffer | undefined {
  const secret = visit.session.$forgerySecret;
  return typeof secret === "string" ? Buffer.from(secret, "base64url") : undefined;
}

function xor(left: Buffer, right: Buffer): Uint8Array {
  return left.map((byte, index) => byte ^ right.readUInt8(index));
}
