import type { ComponentChildren, PartialAnchorHTMLAttributes } from "preact";
import { checkAttributes, checkTarget } from "../../routing/target-checks.ts";
import { type AnyUrlOptions, isUrlOption, splitUrlOptions } from "../../routing/url-options.ts";
import { hrefWithUrlOptions } from "../errors.ts";
import { type AttributesOf, element, tokens } from "../helper/attributes.ts";
import { component, type Helper } from "../helper/definition.ts";
import { escapeText, plainAttribute } from "../plain-html.ts";
import type { View } from "../view.ts";
import { numberedLink } from "./numbered-link.ts";
import { safeUrl } from "./safe-url.ts";

/** The HTTP methods of links and forms. Those that a form cannot send go as a POST with `_method`. */
export type Method = "get" | "post" | "put" | "patch" | "delete";

export interface AnchorAttributes extends AttributesOf<
  PartialAnchorHTMLAttributes<HTMLAnchorElement>,
  "download"
> {
  readonly download?: string | boolean | undefined;
}

export interface LinkToOptions extends AnchorAttributes {
  /** What the link shows. Children do the same. Default: the URL. */
  readonly text?: ComponentChildren;
  readonly children?: ComponentChildren;
  /** A ready-made URL, in place of `action`, `controller` or `route`. One that could run a script is refused. */
  readonly href?: string | undefined;
  /** A question to ask first. Needs `WheelsScriptTag`. */
  readonly confirm?: string | undefined;
  /** Follows the link with another method. Needs `WheelsScriptTag`; `ButtonTo` works without. */
  readonly method?: Method | undefined;
}

const OWN_OPTIONS = new Set(["text", "children", "href", "confirm", "method"]);

const anyLink = component<LinkToOptions & AnyUrlOptions>({}, (options, view) => {
  const { text, children = text, href, confirm, method = "get" } = options;
  const [target, attributes] = splitUrlOptions(options, view.request.urlContext.router, OWN_OPTIONS);
  if (href !== undefined && (target.action || target.controller || target.route)) throw hrefWithUrlOptions();
  checkTarget(href, "href");
  if (view.isDeveloping) checkAttributes(attributes);

  const url = href ?? view.urlFor(target);
  attributes.href = safeUrl(url, view);
  if (confirm) attributes["data-confirm"] = confirm;
  if (method !== "get") {
    attributes.rel = tokens(attributes.rel, "nofollow");
    attributes["data-method"] = method;
    attributes["data-token"] = view.request.authenticityToken();
  }
  return element("a", attributes, children === undefined ? url : children);
});

/** Text that leads to a path of the application, as most links in a list do. */
function simpleLink(view: View, options: LinkToOptions & AnyUrlOptions): string | undefined {
  const { children, route } = options;
  const { isMail, viewEnvironment } = view.page;
  if (typeof children !== "string" || isMail || viewEnvironment.helpers.isReplaced("URLFor"))
    return undefined;
  let start = "<a";
  for (const name in options) {
    if (
      name === "children" ||
      name === "key" ||
      name === "action" ||
      name === "controller" ||
      name === "route"
    )
      continue;
    const value: unknown = options[name as keyof LinkToOptions];
    const write = plainAttribute(name);
    // Beside a route, any name could be one of its variables.
    if (
      !write ||
      route !== undefined ||
      typeof value === "object" ||
      isUrlOption(name) ||
      OWN_OPTIONS.has(name)
    )
      return undefined;
    start += write(value);
  }
  const numbered = start === "<a" && route === undefined ? numberedLink(view, options, children) : undefined;
  return numbered ?? `${start} href="${escapeText(view.urlFor(options))}">${escapeText(children)}</a>`;
}

export const LinkTo: Helper<LinkToOptions & AnyUrlOptions> = { ...anyLink, shortcut: simpleLink };
