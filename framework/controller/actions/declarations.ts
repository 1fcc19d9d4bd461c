import type { OneOrMany } from "../../support/utilities/lists.ts";
import { runInits } from "../../support/utilities/run-inits.ts";
import type { Format } from "../formats/formats.ts";

/** Which actions a declaration covers. With neither list, all of them. */
export interface ActionScope<Action = string> {
  /** The actions it applies to. */
  readonly only?: OneOrMany<Action>;
  /** The actions it does not apply to. */
  readonly except?: OneOrMany<Action>;
}

/** A controller method by name, or a function that is given the controller. */
export type Step<Method = string, Instance = never, Result = unknown> =
  | Method
  | ((controller: Instance) => Result);

/** The options of `filters`. */
export interface FilterOptions<
  Action = string,
  Method = string,
  Instance = never,
> extends ActionScope<Action> {
  /** What to run: method names or functions. Use a function to pass arguments to a filter. */
  readonly through: OneOrMany<Step<Method, Instance>>;
  /** Whether it runs before or after the action. Default `before`. */
  readonly type?: "before" | "after";
  /** `prepend` runs it ahead of the filters declared so far. Default `append`. */
  readonly placement?: "append" | "prepend";
}

/** The types that `verifies` can require of a param. */
export type ValueType =
  | "string"
  | "integer"
  | "numeric"
  | "boolean"
  | "date"
  | "email"
  | "uuid"
  | "array"
  | "struct";

/** The options of `verifies`. */
export interface VerificationOptions<
  Action = string,
  Method = string,
  Instance = never,
> extends ActionScope<Action> {
  /** True requires a POST, false forbids one. */
  readonly post?: boolean;
  /** True requires a GET, false forbids one. */
  readonly get?: boolean;
  /** True requires an Ajax request, false forbids one. */
  readonly ajax?: boolean;
  /** Params that must be present. An empty one passes. */
  readonly params?: OneOrMany<string>;
  /** The required type of each of `params`, in the same order. */
  readonly paramsTypes?: OneOrMany<ValueType>;
  /** Session values that must be present. */
  readonly session?: OneOrMany<string>;
  /** Cookies that must be present. */
  readonly cookie?: OneOrMany<string>;
  /**
   * Runs when verification fails. If it does not respond, the visitor is redirected back. Without a handler,
   * the response is an empty 400.
   */
  readonly handler?: Step<Method, Instance>;
}

/** The options of `caches`. */
export interface CacheOptions<Action = string, Method = string, Instance = never> {
  /** The actions to cache. Default: all. */
  readonly actions?: OneOrMany<Action>;
  /** The same as `actions`. */
  readonly action?: OneOrMany<Action>;
  /** Minutes to keep a response. Default: the `defaultCacheTime` setting. */
  readonly time?: number;
  /** True serves from the cache before verifications and filters run, so use it for public pages only. */
  readonly static?: boolean;
  /** Returns a value that the response depends on, such as a language. Each value gets its own entry. */
  readonly appendToKey?: Step<Method, Instance>;
}

/** The options of `rateLimit`. */
export interface RateLimitOptions<
  Action = string,
  Method = string,
  Instance = never,
> extends ActionScope<Action> {
  /** How many requests are allowed. All the actions that the limit covers share one count. */
  readonly to: number;
  /** The length of the window in minutes. It starts at the first request, and the count resets after it. */
  readonly within: number;
  /** Returns what to count requests by, such as an account id. Default: the visitor's IP address. */
  readonly by?: Step<Method, Instance, string | number | Promise<string | number>>;
}

/** The options of `protectsFromForgery`. */
export interface ForgeryOptions<Action = string> extends ActionScope<Action> {
  /**
   * What a request without a valid token gets: an error page (`exception`, the default) or an empty 403
   * (`abort`). `ignore` checks neither token nor origin, for actions that other sites are meant to post to.
   */
  readonly with?: "exception" | "abort" | "ignore";
}

/** The options of `usesLayout`. */
export interface LayoutOptions<
  Action = string,
  Layout = string,
  Instance = never,
> extends ActionScope<Action> {
  /**
   * The layout, false for none, or a function that returns either.
   * If the function returns undefined, `useDefault` decides.
   */
  readonly template: Layout | false | ((controller: Instance) => Layout | false | undefined);
  /** The layout for Ajax requests, false for none. Default: the same as `template`. */
  readonly ajax?: Layout | false;
  /** Whether actions that are not covered get the default layout, rather than none. Default true. */
  readonly useDefault?: boolean;
}

/** The options of `onlyProvides`. */
export interface FormatOptions<Action = string> extends ActionScope<Action> {
  /** The formats that these actions can respond in. The first is the default. */
  readonly formats: OneOrMany<Format>;
}

/** All that a controller class declares in `init`, in order. */
export class Declarations {
  readonly filters: FilterOptions[] = [];
  readonly verifications: VerificationOptions[] = [];
  readonly caches: CacheOptions[] = [];
  readonly rateLimits: RateLimitOptions[] = [];
  readonly forgery: ForgeryOptions[] = [];
  readonly layouts: LayoutOptions[] = [];
  readonly provided: Format[] = [];
  readonly onlyProvided: FormatOptions[] = [];
}

// Module-level, because a class's declarations are the same in every application that uses it.
const declarations = new WeakMap<object, Declarations>();

/** A class's declarations. The first call runs `init`, whose calls get this same object and add to it. */
export function declarationsOf(controller: { init(): void }): Declarations {
  const known = declarations.get(controller);
  if (known) return known;

  const created = new Declarations();
  declarations.set(controller, created);
  try {
    runInits(controller);
  } catch (error) {
    // Otherwise a later request would run with only some of the filters.
    declarations.delete(controller);
    throw error;
  }
  return created;
}
