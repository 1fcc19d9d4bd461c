import type { ComponentChildren } from "preact";
import type { HttpResponse } from "../../controller/responses/http-response.ts";
import type { RequestContext } from "../../controller/request-context.ts";
import { isRequestData } from "../../support/request-data.ts";
import { isSecretName } from "../secrets-filter.ts";
import { plainPage } from "./frame.tsx";

/** Where the buttons post. Posting to the page's own URL would run its action as a POST. */
const RELOAD_PATH = "/wheels/reload";

/** A path on this site: one leading slash, and no character that a browser would skip or read as a slash. */
const LOCAL_PATH = /^\/(?!\/)[\x21-\x5B\x5D-\x7E]*$/;

interface ReloadFormProps {
  readonly requestContext: RequestContext;
  readonly class?: string;
  /** The captions of the buttons, by the value of `?reload=` that each sends. */
  readonly buttons: Readonly<
    Record<string, { readonly caption: string; readonly title?: string | undefined }>
  >;
}

/**
 * Buttons that reload or switch environment, then return to this page. Not links, which can be prefetched.
 */
export function ReloadForm({ requestContext, buttons, ...attributes }: ReloadFormProps): ComponentChildren {
  const { prefix } = requestContext.app;
  const kept = [...new URLSearchParams(requestContext.queryString)].filter(([name]) => !isSecretName(name));
  const query = kept.length > 0 ? `?${new URLSearchParams(kept).toString()}` : "";
  return (
    <form method="post" data-turbo="false" {...attributes}>
      <input type="hidden" name="back" value={prefix + requestContext.path + query} />
      {Object.entries(buttons).map(([value, { caption, title }]) => [
        " ",
        <button formaction={`${prefix}${RELOAD_PATH}?reload=${value}`} title={title}>
          {caption}
        </button>,
      ])}
    </form>
  );
}

/** The redirect that follows a reload, if a {@link ReloadForm} asked for it. */
export function backToPage({
  isPost,
  path,
  request: { body },
  app,
}: RequestContext): HttpResponse | undefined {
  if (!isPost || path !== RELOAD_PATH) return undefined;
  const back = isRequestData(body) ? body.back : undefined;
  const location = typeof back === "string" && LOCAL_PATH.test(back) ? back : app.prefix || "/";
  return { status: 303, headers: { location }, body: "" };
}

/**
 * Refuses a prefetched reload. A browser reuses a successful prefetch, so the real click would never reload.
 */
export function prefetchRefusal(prefix: string): HttpResponse {
  const text = "A prefetch cannot reload the application. Load this page again to do so.";
  return { ...plainPage(403, "Not reloaded", text, prefix), headers: { "cache-control": "no-store" } };
}
