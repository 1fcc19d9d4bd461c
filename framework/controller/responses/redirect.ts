import { checkTarget } from "../../routing/target-checks.ts";
import { type AnyUrlOptions, givenOptions } from "../../routing/url-options.ts";
import { urlFor } from "../../routing/url-for.ts";
import type { HttpResponse } from "./http-response.ts";
import type { RedirectOptions } from "./redirect-options.ts";
import { foreignRedirect } from "../errors.ts";
import type { ActionContext } from "../action-context.ts";
import { isOnHost } from "../guards/forgery.ts";

/** A replacement of `URLFor`. The compiler checked the options where `redirectTo` was called. */
type UrlMaker = (options: never) => string;

/** Builds a redirect response. */
export function redirect(
  options: RedirectOptions & AnyUrlOptions,
  actionContext: ActionContext,
  makeUrl?: UrlMaker,
): HttpResponse {
  return {
    status: options.statusCode ?? (actionContext.requestContext.isGet ? 302 : 303),
    headers: { location: asHeaderText(destination(options, actionContext, makeUrl)) },
    body: "",
    isRedirect: true,
  };
}

function destination(
  options: RedirectOptions & AnyUrlOptions,
  { requestContext, urlContext }: ActionContext,
  makeUrl: UrlMaker | undefined,
): string {
  const { headers, host } = requestContext.request;
  if (options.back && headers.referer && isOnHost(headers.referer, host))
    return new URL(headers.referer).href;
  checkTarget(options.url, "url");
  if (options.url !== undefined) return checkedUrl(options.url, host, options.allowOtherHost === true);
  const hasFallback = (options.route ?? options.controller ?? options.action) !== undefined;
  if (options.back && !hasFallback) return urlContext.prefix || "/";
  if (makeUrl === undefined) return urlFor(options, urlContext);
  const { back: _back, allowOtherHost: _allowOtherHost, statusCode: _statusCode, ...target } = options;
  return makeUrl(givenOptions(target) as never);
}

/**
 * Prevents open redirects. It resolves the URL as a browser would,
 * where `//x` and `http:x` can both point to another site.
 */
function checkedUrl(url: string, host: string, allowOtherHost: boolean): string {
  const encoded = asHeaderText(url);
  const isOurs = ["http", "https"].every((scheme) =>
    isOnHost(URL.parse(encoded, `${scheme}://${host}/`)?.href ?? "", host),
  );
  if (isOurs || (allowOtherHost && !/^(javascript|data|vbscript):/i.test(encoded))) return url;
  throw foreignRedirect(url);
}

/** Encodes what a Location header cannot hold, and the backslash, which browsers read as a slash. */
function asHeaderText(url: string): string {
  return url.replace(/[^\x21-\x5B\x5D-\x7E]+/g, (text) => encodeURIComponent(Buffer.from(text).toString()));
}
