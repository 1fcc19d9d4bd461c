import type { ComponentChildren } from "preact";
import type { ControllerName, RouteName } from "../../routing/registry.ts";
import type { AnyUrlOptions, UrlOptions } from "../../routing/url-options.ts";
import type { Template } from "../define.ts";
import { component, type Definitions } from "../helper/definition.ts";
import { ButtonTo, type ButtonToOptions } from "./button-to.ts";
import { LinkTo, type LinkToOptions } from "./link-to.ts";
import { MailTo, type MailToOptions } from "./mail-to.ts";

/** A component that takes `URLFor`'s options besides its own. */
export type Linking<Current extends ControllerName, Options> = <
  Name extends ControllerName = Current,
  Route extends RouteName | undefined = undefined,
>(
  options: UrlOptions<Name, Route> & Options,
) => ComponentChildren;

/** The helpers that lead somewhere. */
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
}

export const linkHelpers = {
  URLFor: component<AnyUrlOptions>({}, (options, view) => view.urlFor(options)),
  LinkTo,
  ButtonTo,
  MailTo,
} satisfies Definitions<LinkHelpers<never>>;
