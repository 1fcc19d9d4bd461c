import type { ComponentChildren } from "preact";
import { methodsFor, urlFor } from "../routing/url-for.ts";
import { type AnyUrlOptions, givenOptions } from "../routing/url-options.ts";
import { noPage, ownedAttribute } from "./errors.ts";
import type { LinkFrame } from "./links/numbered-link.ts";
import type { Page } from "./page.ts";
import type { ViewRequest } from "./request.ts";
import type { Props } from "./template.ts";

/** What one template's helpers are bound to: the page, that template's props and its controller. */
export class View {
  /** A view with no page, for imported text functions, which may be called outside any rendering. */
  static readonly outside = new View(undefined, {}, undefined);

  readonly props: Props;
  /** The cached HTML around the key in this template's links to records. */
  linkFrames: LinkFrame[] | undefined;
  readonly #page: Page | undefined;
  readonly #owner: string | undefined;
  #controller: string | undefined;

  constructor(page: Page | undefined, props: Props, owner: string | undefined) {
    this.#page = page;
    this.props = props;
    this.#owner = owner;
  }

  get page(): Page {
    if (this.#page === undefined) throw noPage();
    return this.#page;
  }

  get request(): ViewRequest {
    return this.page.request;
  }

  get settings(): Page["viewEnvironment"]["settings"] {
    return this.page.viewEnvironment.settings;
  }

  /** Whether to run development-only checks, such as for mistakes that would silently drop form input. */
  get isDeveloping(): boolean {
    const environment = this.#page?.viewEnvironment.settings.environment;
    return environment === "design" || environment === "development";
  }

  /** The controller that this template was defined for and type-checked against, or else the request's. */
  get controller(): string {
    return (this.#controller ??=
      (this.#owner && this.page.viewEnvironment.catalog.controllerOf(this.#owner)) ||
      this.request.urlContext.controller);
  }

  /** The URL for a link or a form: from the plugin that has replaced `URLFor`, if there is one. */
  urlFor(options: AnyUrlOptions): string {
    const { helpers } = this.page.viewEnvironment;
    if (!helpers.isReplaced("URLFor")) return this.builtInUrlFor(options);
    return String(helpers.call("URLFor", [givenOptions(options)], this));
  }

  builtInUrlFor(options: AnyUrlOptions): string {
    const { request, isMail } = this.page;
    const target = this.#fromOwnController(options);
    return urlFor(isMail ? { ...target, onlyPath: target.onlyPath ?? false } : target, request.urlContext);
  }

  /** The HTTP methods that an action's URL accepts. Undefined means any. */
  methodsFor(options: AnyUrlOptions): readonly string[] | undefined {
    return methodsFor(this.#fromOwnController(options), this.request.urlContext);
  }

  #fromOwnController(options: AnyUrlOptions): AnyUrlOptions {
    const { action, controller, route } = options;
    const isElsewhere =
      action && !controller && !route && this.controller !== this.request.urlContext.controller;
    return isElsewhere ? { ...options, controller: this.controller } : options;
  }

  /** Calls another helper, with the application's defaults and overrides for it. */
  use(helper: string, argument: unknown): ComponentChildren {
    // The cast is safe: callers name only helpers that return markup or text.
    return this.page.viewEnvironment.helpers.call(helper, [argument], this) as ComponentChildren;
  }

  /** Refuses attributes that a helper sets itself. Production skips the check, and the helper's values win. */
  refuseOwned(attributes: object, owned: readonly string[]): void {
    if (this.settings.environment === "production") return;
    const given = owned.find((name) => Reflect.get(attributes, name) !== undefined);
    if (given !== undefined) throw ownedAttribute(given);
  }
}
