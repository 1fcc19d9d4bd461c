import { incorrectArguments } from "../support/error.ts";

/** A mail's body, in either form or both. */
export interface Bodies {
  readonly text?: string | undefined;
  readonly html?: string | undefined;
}

/** How rendered templates become a mail's bodies. */
export interface BodyOptions {
  /** The type of a single template's body. Default: HTML if its output has an element, else text. */
  readonly type?: "text" | "html" | undefined;
  /**
   * With two templates, true uses the one with fewer tags as the text,
   * and false uses the first. Default true.
   */
  readonly detectMultipart?: boolean | undefined;
}

/** One template's output: its markup, and the same as plain text. */
interface Output {
  readonly html: string;
  readonly text: string;
}

// A `<` in user text is escaped in the markup, so it does not count as a tag.
const tagCount = ({ html }: Output): number => html.split("<").length - 1;

/** Decides which of one or two rendered outputs is the text, and which the HTML. */
export function bodiesOf(
  outputs: readonly Output[],
  { type, detectMultipart = true }: BodyOptions = {},
): Bodies {
  const [first, second, ...surplus] = outputs;
  if (first === undefined || surplus.length > 0) {
    throw incorrectArguments(
      `A mail takes one or two templates, not ${outputs.length}.`,
      "Give `template`, or `templates` with a text and an HTML one.",
    );
  }
  if (second === undefined) {
    const isHtml = type === undefined ? tagCount(first) > 0 : type === "html";
    return isHtml ? { html: first.html } : { text: first.text };
  }
  const htmlIsFirst = detectMultipart && tagCount(first) > tagCount(second);
  return htmlIsFirst ? { text: second.text, html: first.html } : { text: first.text, html: second.html };
}
