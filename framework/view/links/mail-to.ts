import type { ComponentChildren } from "preact";
import { encodeText } from "../../routing/url-text.ts";
import { element } from "../helper/attributes.ts";
import { component } from "../helper/definition.ts";
import type { AnchorAttributes } from "./link-to.ts";

export interface MailToOptions extends AnchorAttributes {
  /** The address to write to. */
  readonly emailAddress: string;
  /** The link's content. Can also be given as children. Default: the address. */
  readonly name?: ComponentChildren;
  readonly children?: ComponentChildren;
}

export const MailTo = component<MailToOptions>({}, (options, view) => {
  const { emailAddress, name, children = name, ...attributes } = options;
  view.refuseOwned(attributes, ["href"]);
  return element("a", { ...attributes, href: mailUrl(emailAddress) }, children || emailAddress);
});

/** Encoded, so that an address cannot inject `?bcc=` or `?body=`. */
export function mailUrl(address: string): string {
  return `mailto:${address.replace(/[^\w.@+-]+/g, encodeText)}`;
}
