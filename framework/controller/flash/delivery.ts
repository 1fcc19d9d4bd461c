import type { IncomingHttpHeaders } from "node:http";
import Negotiator from "negotiator";
import type { HttpResponse } from "../responses/http-response.ts";
import type { Delivery } from "./flash.ts";
import { isPrefetch } from "../prefetch.ts";

/** The values of `Sec-Fetch-Dest` for what a browser shows, and for what a script fetches. */
const SEEN_DESTINATIONS = new Set(["document", "iframe", "frame", "embed", "object", "empty"]);

interface Arrival {
  readonly request: { readonly method: string; readonly headers: IncomingHttpHeaders };
  readonly isAjax: boolean;
}

/** How much of the flash an answer brings to a person's eyes. */
export function deliveryOf(
  { status, type, body, hasLayout }: HttpResponse,
  { request, isAjax }: Arrival,
): Delivery {
  const { method, headers } = request;
  const destination = headers["sec-fetch-dest"] ?? "document";
  if (method === "HEAD" || isPrefetch(headers) || !SEEN_DESTINATIONS.has(destination)) return "none";

  const isHtml = type?.startsWith("text/html") === true;
  if (!prefersHtml(headers)) return isHtml && method === "GET" ? "none" : "read";
  // A page that a script fetches, as Turbo does, is told from a piece of one by its layout.
  if ((isAjax || destination === "empty") && !hasLayout) return "read";

  const isText = typeof body === "string" && (isHtml || type === undefined || type.startsWith("text/plain"));
  // 422 is a form that is shown again with its errors.
  const isShown = (status < 300 && status !== 204) || status === 422;
  return isText && isShown ? "all" : "read";
}

/** Over plain HTTP browsers send no `Sec-Fetch-Dest`, and only this tells an image or a style sheet from a page. */
function prefersHtml({ accept }: IncomingHttpHeaders): boolean {
  const types = ["text/html", "application/json", "text/css", "image/webp"];
  return new Negotiator({ headers: { accept } }).mediaType(types) === "text/html";
}
