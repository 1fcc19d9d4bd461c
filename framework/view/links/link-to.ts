import type { ComponentChildren, PartialAnchorHTMLAttributes } from "preact";
import { type AnyUrlOptions, splitUrlOptions } from "../../routing/url-options.ts";
import { hrefWithUrlOptions } from "../errors.ts";
import { type AttributesOf, element, tokens } from "../helper/attributes.ts";
import { component } from "../helper/definition.ts";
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

export const LinkTo = component<LinkToOptions & AnyUrlOptions>({}, (options, view) => {
  const { text, children = text, href, confirm, method = "get" } = options;
  const [target, attributes] = splitUrlOptions(options, view.request.urlContext.router, OWN_OPTIONS);
  if (href !== undefined && (target.action || target.controller || target.route)) throw hrefWithUrlOptions();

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
