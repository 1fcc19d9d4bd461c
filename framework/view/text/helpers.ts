import type { Template } from "../define.ts";
import type { Definitions } from "../helper/definition.ts";
import { definitionsOf } from "../helper/text-function.ts";
import { AutoLink, type AutoLinkOptions } from "./auto-link.ts";
import { cycle, type CycleOptions, resetCycle } from "./cycle.ts";
import * as functions from "./functions.ts";
import { Highlight, type HighlightOptions } from "./highlight.ts";
import { SimpleFormat, type SimpleFormatOptions } from "./simple-format.ts";

type TextFunctions = typeof functions;

/** The helpers that format text. Those that need no page can also be imported. */
export interface TextHelpers extends TextFunctions {
  /**
   * Text with each match of each phrase in a `<span class="highlight">`.
   *
   * @example <Highlight text={post.title} phrases={["fish", "chips"]} />
   */
  readonly Highlight: Template<HighlightOptions>;
  /**
   * Text in paragraphs: a blank line starts a new one, and a single newline gives `<br>`.
   *
   * @example <SimpleFormat text={post.body} />
   */
  readonly SimpleFormat: Template<SimpleFormatOptions>;
  /**
   * Text with its web and mail addresses made into links.
   *
   * @example <AutoLink rel="nofollow"><SimpleFormat text={comment.body} /></AutoLink>
   */
  readonly AutoLink: Template<AutoLinkOptions>;
  /**
   * Returns the next of these values on each call, starting over after the last.
   *
   * @example <tr class={cycle(["odd", "even"])}>
   */
  readonly cycle: <const Value>(values: readonly Value[], options?: CycleOptions) => Value;
  /** Makes a cycle start over. */
  readonly resetCycle: (options?: CycleOptions) => undefined;
}

export const textHelpers = {
  ...definitionsOf(functions),
  Highlight,
  SimpleFormat,
  AutoLink,
  cycle,
  resetCycle,
} satisfies Definitions<TextHelpers>;
