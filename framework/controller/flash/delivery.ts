import type { IncomingHttpHeaders } from "node:http";
import Negotiator from "negotiator";
import type { HttpResponse } from "../responses/http-response.ts";
import type { Delivery } from "./flash.ts";
import { isPrefetch } from "../prefetch.ts";

/** The values of `Sec-Fetch-Dest` for what a browser shows, and for what a script fetches. */
const SEEN_DESTINATIONS = new Set(["document", "iframe", "frame", "embed", "object", "empty"]);

interface RequestDetails {
  readonly request: { readonly method: string; readonly headers: IncomingHttpHeaders };
  readonly isAjax: boolean;
}

/** Which flash messages count as shown once this response is sent. */
export function deliveryOf(
  { status, type, body, hasLayout }: HttpResponse,
  { request, isAjax }: RequestDetails,
): Delivery {
  const { method, headers } = request;
  const destination = headers["sec-fetch-dest"] ?? "document";
  if (method === "HEAD" || isPrefetch(headers) || !SEEN_DESTINATIONS.has(destination)) return "none";

  const isHtml = type?.startsWith("text/html") === true;
  if (!prefersHtml(headers)) return isHtml && method === "GET" ? "none" : "read";
  // When a script fetches HTML, as Turbo does, only a layout distinguishes a full page from a fragment.
  if ((isAjax || destination === "empty") && !hasLayout) return "read";

  const isText = typeof body === "string" && (isHtml || type === undefined || type.startsWith("text/plain"));
  // 422 is a form that is shown again with its errors.
  const isShown = (status < 300 && status !== 204) || status === 422;
  return isText && isShown ? "all" : "read";
}

/**
 * Over plain HTTP browsers send no `Sec-Fetch-Dest`,
 * so only `Accept` distinguishes a page from an image or a style sheet.
 */
function prefersHtml({ accept }: IncomingHttpHeaders): boolean {
  const types = ["text/html", "application/json", "text/css", "image/webp"];
  return new Negotiator({ headers: { accept } }).mediaType(types) === "text/html";
}
