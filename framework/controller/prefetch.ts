import type { IncomingHttpHeaders } from "node:http";

/** Browsers and Turbo each name a prefetch in a header of their own. */
const PURPOSE_HEADERS = ["sec-purpose", "purpose", "x-sec-purpose", "x-purpose", "x-moz"];

/** Whether a request is for a page that the visitor may never open. */
export function isPrefetch(headers: IncomingHttpHeaders): boolean {
  return PURPOSE_HEADERS.some((name) => /prefetch|preview/i.test(String(headers[name])));
}
