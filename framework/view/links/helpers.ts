import type { ComponentChildren } from "preact";
import { pagination } from "../../model/pagination.ts";
import type { ControllerName, RouteName } from "../../routing/registry.ts";
import { checkUrlOptions } from "../../routing/target-checks.ts";
import type { AnyUrlOptions, UrlOptions } from "../../routing/url-options.ts";
import type { Template } from "../define.ts";
import { component, type Definitions, type Helper, viewFunction } from "../helper/definition.ts";
import { ButtonTo, type ButtonToOptions } from "./button-to.ts";
import { LinkTo, type LinkToOptions } from "./link-to.ts";
import { MailTo, type MailToOptions } from "./mail-to.ts";
import { PaginationLinks, type PaginationLinksOptions } from "./pagination-links.ts";

/** A component that takes `URLFor`'s options besides its own. */
export type Linking<Current extends ControllerName, Options> = <
  Name extends ControllerName = Current,
  Route extends RouteName | undefined = undefined,
>(
  options: UrlOptions<Name, Route> & Options,
) => ComponentChildren;

/** The helpers for URLs, links and pagination. */
export interface LinkHelpers<Current extends ControllerName> {
  /**
   * The URL of an action or a named route.
   *
   * @example URLFor({ action: "edit", key: user })
   */
  readonly URLFor: <Name extends ControllerName = Current, Route extends RouteName | undefined = undefined>(
    options?: UrlOptions<Name, Route>,
  ) => string;
  /**
   * A link to an action, a named route or an `href`.
   *
   * @example <LinkTo action="edit" key={user}>Edit</LinkTo>
   */
  readonly LinkTo: Linking<Current, LinkToOptions>;
  /**
   * A form with one button, for an action that changes something. Attributes go to the form, and options
   * such as `inputClass` to the button.
   *
   * @example <ButtonTo action="delete" key={user} text="Delete" confirm="Are you sure?" />
   */
  readonly ButtonTo: Linking<Current, ButtonToOptions>;
  /**
   * A `mailto:` link.
   *
   * @example <MailTo emailAddress={user.email} name={user.name} />
   */
  readonly MailTo: Template<MailToOptions>;
  /**
   * Links to the pages of a paginated query.
   *
   * @example <PaginationLinks params={{ q: params.q }} classForCurrent="current" />
   */
  readonly PaginationLinks: <
    Name extends ControllerName = Current,
    Route extends RouteName | undefined = undefined,
    Param extends string = "page",
  >(
    options: UrlOptions<Name, Route, Param> & PaginationLinksOptions<Param>,
  ) => ComponentChildren;
  /**
   * The current page and totals of the paginated query with this handle. The default handle is `query`.
   *
   * @example const { currentPage, totalPages, totalRecords } = pagination();
   */
  readonly pagination: typeof pagination;
}

const URLFor: Helper<AnyUrlOptions> = {
  ...component<AnyUrlOptions>({}, (options, view) => view.builtInUrlFor(options)),
  checkOptions: (given) => checkUrlOptions(given, "URLFor"),
};

export const linkHelpers = {
  URLFor,
  LinkTo,
  ButtonTo,
  MailTo,
  PaginationLinks,
  pagination: viewFunction((_, handle?: string) => pagination(handle)),
} satisfies Definitions<LinkHelpers<never>>;
