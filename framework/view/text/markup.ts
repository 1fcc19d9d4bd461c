import type { ComponentChildren } from "preact";
import { renderToString } from "preact-render-to-string";
import { entities } from "../../support/packages/deferred-libraries.ts";
import { element } from "../helper/attributes.ts";

/**
 * Matches a comment or a tag, capturing the tag's slash and name. An unclosed one matches to the end of the
 * input, so the regex never backtracks.
 */
export const TAG =
  /<!--.*?(?:-->|$)|<[!?][^>]*>?|<(\/?)([a-z][^\s/>]*)(?:[^>=]+|=\s*(?:"[^"]*"?|'[^']*'?)?)*>?/gis;

/** Elements whose content cannot hold other elements. */
const TEXT_ONLY = ["script", "style", "textarea", "title", "option"];

/** The input of a component that formats text. */
export interface TextInput {
  /** The text, which is escaped. Can also be given as children, which may include markup. */
  readonly text?: ComponentChildren;
  readonly children?: ComponentChildren;
}

/** Replaces each run of text between tags with the HTML that `replace` gives, but not inside `skipped`. */
export function replaceText(html: string, replace: (text: string) => string, skipped: string[] = []): string {
  let result = "";
  let position = 0;
  let skipping: string | undefined;
  const takeText = (end: number): void => {
    const run = html.slice(position, end);
    result += skipping ? run : replace(entities().decodeHTML(run));
  };
  for (const { 0: tag, 1: slash, 2: tagName = "", index } of html.matchAll(TAG)) {
    takeText(index);
    result += tag;
    position = index + tag.length;
    const name = tagName.toLowerCase();
    if (slash && name === skipping) skipping = undefined;
    else if (!slash && (TEXT_ONLY.includes(name) || skipped.includes(name))) skipping ??= name;
  }
  takeText(html.length);
  return result;
}

/** A stretch of text, and the element to put around it. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly name: string;
  readonly attributes: object;
}

/** Text as HTML, with elements around some stretches of it. */
export function withSpans(text: string, spans: readonly Span[]): string {
  let html = "";
  let position = 0;
  for (const { start, end, name, attributes } of spans) {
    html += entities().escapeText(text.slice(position, start));
    html += renderToString(element(name, attributes, text.slice(start, end)));
    position = end;
  }
  return html + entities().escapeText(text.slice(position));
}
