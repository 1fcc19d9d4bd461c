import type { LayoutName } from "../responses/render-options.ts";
import {
  type CacheOptions,
  declarationsOf,
  type FilterOptions,
  type ForgeryOptions,
  type FormatOptions,
  type LayoutOptions,
  type RateLimitOptions,
  type VerificationOptions,
} from "./declarations.ts";
import { invalidRateLimit } from "../errors.ts";
import type { Format } from "../formats/formats.ts";

/** A controller class, with the names that `wheels types` found in its source. */
interface Declaring {
  readonly prototype: object;
  readonly $names: { readonly controllers: string; readonly actions: string; readonly methods: object };
  init(): void;
}

type Action<Class extends Declaring> = Class["$names"]["actions"];
type Method<Class extends Declaring> = keyof Class["$names"]["methods"] & string;

/** The static side of a controller: what `init` can declare. */
export abstract class DeclaringController {
  /** Filled in by `wheels types`. It exists only for type checking. */
  declare static readonly $names: Declaring["$names"];

  /** Declares filters, verifications and caching. It runs once per class, after the base class's own. */
  static init(): void {}

  /**
   * Runs methods before or after actions. A before filter that renders or redirects ends the chain.
   *
   * @example
   * this.filters({ through: "requireUser", except: ["index", "show"] });
   */
  static filters<Class extends Declaring>(
    this: Class,
    options: NoInfer<FilterOptions<Action<Class>, Method<Class>, Class["prototype"]>>,
  ): void {
    declarationsOf(this).filters[options.placement === "prepend" ? "unshift" : "push"](options);
  }

  /**
   * Refuses requests that lack a required method, param, session value or cookie. Runs before any filter.
   *
   * @example
   * this.verifies({ only: ["edit"], params: ["key"] });
   */
  static verifies<Class extends Declaring>(
    this: Class,
    options: NoInfer<VerificationOptions<Action<Class>, Method<Class>, Class["prototype"]>>,
  ): void {
    declarationsOf(this).verifications.push(options);
  }

  /**
   * Caches actions' responses by URL, when the `cacheActions` setting is on. A response is not shared between
   * visitors if the request read the session, a cookie or a CSRF token.
   *
   * @example
   * this.caches({ actions: ["index"], time: 10 });
   */
  static caches<Class extends Declaring>(
    this: Class,
    options: NoInfer<CacheOptions<Action<Class>, Method<Class>, Class["prototype"]>> = {},
  ): void {
    declarationsOf(this).caches.push(options);
  }

  /**
   * Limits a visitor to `to` requests in `within` minutes.
   * Further requests get a 429 with a `Retry-After` header.
   *
   * @example
   * this.rateLimit({ only: "create", to: 10, within: 3 });
   */
  static rateLimit<Class extends Declaring>(
    this: Class,
    options: NoInfer<RateLimitOptions<Action<Class>, Method<Class>, Class["prototype"]>>,
  ): void {
    const { to, within } = options;
    if (!(Number.isInteger(to) && to > 0 && Number.isFinite(within) && within > 0)) throw invalidRateLimit();
    declarationsOf(this).rateLimits.push(options);
  }

  /**
   * Requires a CSRF token with every POST, PUT, PATCH and DELETE. Forms then include it automatically.
   * Cross-site requests are refused even without this.
   */
  static protectsFromForgery<Class extends Declaring>(
    this: Class,
    options: NoInfer<ForgeryOptions<Action<Class>>> = {},
  ): void {
    declarationsOf(this).forgery.push(options);
  }

  /**
   * Chooses a layout instead of the default one. If several calls cover an action, the last wins.
   *
   * @example
   * this.usesLayout({ template: "/admin", ajax: false });
   */
  static usesLayout<Class extends Declaring>(
    this: Class,
    options: NoInfer<
      LayoutOptions<Action<Class>, LayoutName<Class["$names"]["controllers"]>, Class["prototype"]>
    >,
  ): void {
    declarationsOf(this).layouts.push(options);
  }

  /** Lets `renderWith` respond in these formats as well as in HTML. */
  static provides(...formats: Format[]): void {
    declarationsOf(this).provided.push(...formats);
  }

  /**
   * Limits `renderWith` to exactly these formats, in some actions or all.
   *
   * @example
   * this.onlyProvides({ formats: ["json"], only: ["search"] });
   */
  static onlyProvides<Class extends Declaring>(
    this: Class,
    options: NoInfer<FormatOptions<Action<Class>>>,
  ): void {
    declarationsOf(this).onlyProvided.push(options);
  }
}
