import { listOf, type OneOrMany } from "../../support/utilities/lists.ts";
import type { ElementName, GlobalAttributes } from "../helper/attributes.ts";
import { component } from "../helper/definition.ts";
import { findPhrases } from "./characters.ts";
import { replaceText, type TextInput, withSpans } from "./markup.ts";

export interface HighlightOptions extends TextInput, GlobalAttributes {
  /** What to look for, ignoring case. */
  readonly phrases: OneOrMany<string> | undefined;
  /** Splits each phrase into several. Use `" "` to highlight each word of a search. */
  readonly delimiter?: string | undefined;
  /** The element around each match. Default `span`. */
  readonly tag?: ElementName | undefined;
}

const defaults = { class: "highlight", tag: "span" } as const;

export const Highlight = component<HighlightOptions, typeof defaults>(
  defaults,
  ({ text, children = text, phrases, delimiter, tag, ...attributes }, { page }) => {
    const wanted = listOf(phrases).flatMap((phrase) => (delimiter ? phrase.split(delimiter) : phrase));
    const highlight = (run: string): string =>
      withSpans(
        run,
        findPhrases(run, wanted).map(([start, end]) => ({ start, end, name: tag, attributes })),
      );
    return page.output.transformInOrder(children, (html) => replaceText(html, highlight));
  },
);
