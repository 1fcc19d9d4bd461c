import { incorrectArguments } from "../support/error.ts";

/** A mail's body, in either form or both. */
export interface Bodies {
  readonly text?: string | undefined;
  readonly html?: string | undefined;
}

/** How rendered templates become a mail's bodies. */
export interface BodyOptions {
  /** What a single template gives. Default: HTML if its output has an element. */
  readonly type?: "text" | "html" | undefined;
  /** Whether, of two templates, the one with fewer tags is the text. Otherwise the first is. Default true. */
  readonly detectMultipart?: boolean | undefined;
}

/** What one template gave: its markup, and the same as plain text. */
interface Output {
  readonly html: string;
  readonly text: string;
}

// In markup a `<` from someone's text is escaped, so it cannot sway the choice.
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
