import type { ActionContext } from "./action-context.ts";
import type { CacheOptions } from "./actions/declarations.ts";
import type { HttpResponse } from "./responses/http-response.ts";

export type Produce = () => Promise<HttpResponse>;

/** Caches responses, for `caches` and for `renderPage`'s `cache` option. A feature provides it. */
export interface ResponseCache {
  /** The request's part of a cache key; undefined if the request must bypass the cache. */
  requestKey(actionContext: ActionContext): string | undefined;
  action(options: CacheOptions, actionContext: ActionContext, produce: Produce): Promise<HttpResponse>;
  /** `variant` holds the options that select the template and layout. It goes in the key. */
  page(
    time: number | true,
    variant: unknown,
    actionContext: ActionContext,
    produce: Produce,
  ): Promise<HttpResponse>;
}
