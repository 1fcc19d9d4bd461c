import type { ActionContext } from "./action-context.ts";
import type { CacheOptions } from "./actions/declarations.ts";
import type { HttpResponse } from "./responses/http-response.ts";

export type Produce = () => Promise<HttpResponse>;

/** Keeps responses, for `caches` and for `renderPage`'s `cache` option. A feature provides it. */
export interface ResponseCache {
  /** What sets this request apart; undefined if it must neither read nor write a cache. */
  requestKey(actionContext: ActionContext): string | undefined;
  action(options: CacheOptions, actionContext: ActionContext, produce: Produce): Promise<HttpResponse>;
  /** `variant` is what chose the page's template and layout. */
  page(
    time: number | true,
    variant: unknown,
    actionContext: ActionContext,
    produce: Produce,
  ): Promise<HttpResponse>;
}
