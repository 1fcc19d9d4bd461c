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
  /** The link's content. Can also be given as children. Default: the URL. */
  readonly text?: ComponentChildren;
  readonly children?: ComponentChildren;
  /** A ready-made URL, in place of `action`, `controller` or `route`. One that could run a script is refused. */
  readonly href?: string | undefined;
  /** A confirmation message to show before following the link. Needs `WheelsScriptTag`. */
  readonly confirm?: string | undefined;
  /** The HTTP method to follow the link with. Needs `WheelsScriptTag`; `ButtonTo` works without it. */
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

/** The fast path for a plain-text link within the application, like most links in a list. */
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
    // With a named route, any attribute could be a route variable, so it needs the normal path.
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
