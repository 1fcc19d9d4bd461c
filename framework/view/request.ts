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

/** What views may know of the request they answer. The controller layer implements it. */
export interface ViewRequest {
  readonly params: Params;
  readonly urlContext: UrlContext;
  /** The flash messages, by key. */
  flashMessages(): Readonly<Record<string, string>>;
  /** The token that forms must post back; none unless the controller calls `protectsFromForgery`. */
  authenticityToken(): string | undefined;
  /** Rises whenever something about this visitor is read. Output during which it rose must not be shared. */
  readonly personalReads: number;
  /** Tells apart requests whose cached output may differ; undefined when this request must not use caches. */
  cacheKey(): string | undefined;
}
