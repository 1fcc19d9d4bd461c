import { findName } from "../../support/text/find-name.ts";
import { listOf, type OneOrMany } from "../../support/utilities/lists.ts";
import { element, type GlobalAttributes } from "../helper/attributes.ts";
import { component } from "../helper/definition.ts";

export interface FlashMessagesOptions extends GlobalAttributes {
  /** The keys to show, in this order. Default: all, sorted. */
  readonly keys?: OneOrMany<string> | undefined;
  /** Writes the container even when there is no message. */
  readonly includeEmptyContainer?: boolean | undefined;
}

export const FlashMessages = component<FlashMessagesOptions>(
  { class: "flash-messages", includeEmptyContainer: false },
  ({ keys, includeEmptyContainer, ...attributes }, { request }) => {
    const flash = request.flashMessages();
    const shown = keys
      ? listOf(keys).flatMap((key) => findName(key, flash) ?? [])
      : Object.keys(flash).sort();
    if (shown.length === 0 && !includeEmptyContainer) return null;
    const messages = shown.map((key) => element("p", { class: `${key}-message` }, flash[key]));
    return element("div", attributes, messages);
  },
);
