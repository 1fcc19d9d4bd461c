import { entities } from "../../support/packages/deferred-libraries.ts";
import { textFunction } from "../helper/text-function.ts";
import type { Text } from "./characters.ts";
import { TAG } from "./markup.ts";

export function textOfHtml(html: Text): string {
  return entities().decodeHTML((html ?? "").replace(TAG, ""));
}

/**
 * The text of some HTML, with its entities decoded. It is no sanitiser: never pass the result to `raw`.
 *
 * @example stripTags("<b>Fish</b> &amp; chips") // "Fish & chips"
 */
export const stripTags = textFunction("stripTags", textOfHtml);

/**
 * HTML without its `<a>` tags. Their content and all other tags stay.
 *
 * @example stripLinks('<a href="/">Home</a>') // "Home"
 */
export const stripLinks = textFunction("stripLinks", (html: Text) =>
  (html ?? "").replace(TAG, (tag, _slash, name?: string) => (name?.toLowerCase() === "a" ? "" : tag)),
);
