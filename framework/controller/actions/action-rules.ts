import { listOf } from "../../support/utilities/lists.ts";
import { foldName } from "../../support/text/names.ts";
import type {
  ActionScope,
  CacheOptions,
  Declarations,
  ForgeryOptions,
  LayoutOptions,
  RateLimitOptions,
  Step,
  VerificationOptions,
} from "./declarations.ts";
import type { Format } from "../formats/formats.ts";

/** One `rateLimit` declaration. Its `position` in the controller gives it counters of its own. */
export interface RateLimit extends RateLimitOptions {
  readonly position: number;
}

/** The controller's declarations that apply to one action. Computed once, not per request. */
export interface ActionRules {
  readonly forgery: ForgeryOptions["with"];
  /** Whether forms include a CSRF token. True for every action if the controller requires one anywhere. */
  readonly usesTokens: boolean;
  readonly rateLimits: readonly RateLimit[];
  readonly verifications: readonly VerificationOptions[];
  readonly beforeFilters: readonly Step[];
  readonly afterFilters: readonly Step[];
  readonly cache: CacheOptions | undefined;
  readonly layout: LayoutOptions | undefined;
  readonly formats: readonly Format[];
  /** Whether `provides` or `onlyProvides` covers the action. */
  readonly declaresFormats: boolean;
}

export function rulesFor(action: string, declared: Declarations): ActionRules {
  const isListed = (names: ActionScope["only"]): boolean =>
    listOf(names).some((name) => foldName(name) === foldName(action));
  const covers = ({ only, except }: ActionScope): boolean =>
    except === undefined ? only === undefined || isListed(only) : isListed(only) || !isListed(except);
  const filters = (wanted: "before" | "after"): Step[] =>
    declared.filters
      .filter((filter) => (filter.type ?? "before") === wanted && covers(filter))
      .flatMap(({ through }) => listOf(through));

  const forgery = declared.forgery.findLast(covers);
  const onlyProvided = declared.onlyProvided.findLast(covers);
  const wantsNoLayout = declared.layouts.at(-1)?.useDefault === false;
  return {
    forgery: forgery && (forgery.with ?? "exception"),
    usesTokens: declared.forgery.some((options) => options.with !== "ignore"),
    rateLimits: declared.rateLimits.map((limit, position) => ({ ...limit, position })).filter(covers),
    verifications: declared.verifications.filter(covers),
    beforeFilters: filters("before"),
    afterFilters: filters("after"),
    cache: declared.caches.findLast((cache) => covers({ only: cache.actions ?? cache.action })),
    layout: declared.layouts.findLast(covers) ?? (wantsNoLayout ? { template: false } : undefined),
    formats: onlyProvided
      ? listOf(onlyProvided.formats)
      : [...new Set<Format>(["html", ...declared.provided])],
    declaresFormats: onlyProvided !== undefined || declared.provided.length > 0,
  };
}

/** The methods that the declarations name. None of them is an action, even if it is public. */
export function declaredMethods({ filters, verifications, caches, rateLimits }: Declarations): string[] {
  return [
    ...filters.flatMap(({ through }) => listOf(through)),
    ...verifications.map(({ handler }) => handler),
    ...caches.map(({ appendToKey }) => appendToKey),
    ...rateLimits.map(({ by }) => by),
  ].filter((step) => typeof step === "string");
}
