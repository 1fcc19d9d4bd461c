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
  /** Filled in by `wheels types`, for the compiler alone. */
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
   * Refuses requests that lack something, before any filter runs.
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
   * Keeps actions' responses, by URL, where the `cacheActions` setting is on. A response is not shared if the
   * request read the session, a cookie or a token.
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
   * Answers 429, with a `Retry-After` header, to a visitor who sends more than `to` requests `within` so many minutes.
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
   * Demands a token with every POST, PUT, PATCH and DELETE; forms then carry it by themselves.
   * Requests from other sites are refused even without this.
   */
  static protectsFromForgery<Class extends Declaring>(
    this: Class,
    options: NoInfer<ForgeryOptions<Action<Class>>> = {},
  ): void {
    declarationsOf(this).forgery.push(options);
  }

  /**
   * Chooses the layout in place of the convention. Of several that cover an action, the last wins.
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

  /** Lets `renderWith` answer in these formats as well as in HTML. */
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
