import { servicesFor } from "../controller/services.ts";
import { CACHE_KINDS, type CacheKind } from "./store.ts";
import type { ActionName, ControllerName } from "../routing/registry.ts";
import type { UrlValue } from "../routing/url-options.ts";
import { textOf } from "../routing/url-values.ts";
import { incorrectArguments } from "../support/error.ts";
import { keyPrefix } from "./responses.ts";

/** Which entries `expireCache` removes. */
export interface ExpireOptions<Name = string, Action = string> {
  /** Only this kind of entry. Default: actions and pages if a controller is given, else every kind. */
  readonly kind?: CacheKind;
  /** Only entries cached by this controller. */
  readonly controller?: Name;
  /** Only this action of that controller. */
  readonly action?: Action;
  /** Only this key of that action. */
  readonly key?: UrlValue;
}

/**
 * Removes cached actions, pages, partials and queries. Without options, it removes all of them.
 *
 * @example
 * await expireCache({ controller: "posts", action: "show", key: post });
 */
export function expireCache<Name extends ControllerName = never>(
  options?: ExpireOptions<Name, NoInfer<ActionName<Name>>>,
): Promise<void>;
export async function expireCache({ kind, controller, action, key }: ExpireOptions = {}): Promise<void> {
  const { cache } = servicesFor("expireCache");
  const given = [controller, action, textOf(key, "key")];
  const names = given.filter((name) => name !== undefined);
  const kinds: readonly CacheKind[] = kind ? [kind] : controller ? ["action", "page"] : CACHE_KINDS;
  const isSharedKind = kind === "partial" || kind === "query";
  if (given.slice(0, names.length).includes(undefined) || (isSharedKind && controller)) {
    throw incorrectArguments(
      "`expireCache` cannot select entries by these options.",
      "Give `key` with `action`, and `action` with `controller`. Partials and queries expire by `kind` alone.",
    );
  }
  await Promise.all(kinds.map((each) => cache.expire(each, keyPrefix(...names))));
}
