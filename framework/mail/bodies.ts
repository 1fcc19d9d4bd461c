import { incorrectArguments } from "../support/error.ts";

/** A mail's body, in either form or both. */
export interface Bodies {
  readonly text?: string | undefined;
  readonly html?: string | undefined;
}

/** How rendered templates become a mail's bodies. */
export interface BodyOptions {
  /** What a single template gives. Default: HTML if its output has both `<` and `>`. */
  readonly type?: "text" | "html" | undefined;
  /** Whether, of two templates, the one with fewer `<` is the text. Otherwise the first is. Default true. */
  readonly detectMultipart?: boolean | undefined;
}

const tagCount = (output: string): number => output.split("<").length - 1;

/** Decides which of one or two rendered outputs is the text, and which the HTML. */
export function bodiesOf(
  outputs: readonly string[],
  { type, detectMultipart = true }: BodyOptions = {},
): Bodies {
  const [first, second, ...surplus] = outputs.map((output) => output.trim());
  if (first === undefined || surplus.length > 0) {
    throw incorrectArguments(
      `A mail takes one or two templates, not ${outputs.length}.`,
      "Give `template`, or `templates` with a text and an HTML one.",
    );
  }
  if (second === undefined) {
    const isHtml = type === undefined ? first.includes("<") && first.includes(">") : type === "html";
    return isHtml ? { html: first } : { text: first };
  }
  const htmlIsFirst = detectMultipart && tagCount(first) > tagCount(second);
  return htmlIsFirst ? { text: second, html: first } : { text: first, html: second };
}
