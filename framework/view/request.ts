import type { UrlContext } from "../routing/url-for.ts";
import type { FromRequest, Param } from "../support/request-data.ts";

/** The query string, form fields, JSON body and path variables of a request. */
export type Params = {
  /** The controller's name, as in `priceList`. */
  readonly controller: string;
  /** The action's name, as in `byRegion`. */
  readonly action: string;
  /** The key in the URL; a composite key is joined by commas. */
  readonly key?: string & FromRequest;
  /** The name of the route that matched, if it has one. */
  readonly route?: string;
} & { readonly [name: string]: Param | undefined };

/** The parts of the request that views can read. The controller layer implements it. */
export interface ViewRequest {
  readonly params: Params;
  readonly urlContext: UrlContext;
  /** The flash messages, by key. */
  flashMessages(): Readonly<Record<string, string>>;
  /** The token that forms must post back; none unless the controller calls `protectsFromForgery`. */
  authenticityToken(): string | undefined;
  /**
   * Counts reads of visitor-specific data. If it increases during a render,
   * that output must not be cached for others.
   */
  readonly personalReads: number;
  /** The request's part of a cache key. Undefined if this request must bypass caches. */
  cacheKey(): string | undefined;
}
