import { urlAroundNumber } from "../../routing/url-for.ts";
import type { AnyUrlOptions } from "../../routing/url-options.ts";
import { isKeyed } from "../../routing/url-values.ts";
import { escapeText } from "../plain-html.ts";
import type { View } from "../view.ts";

/** The HTML on each side of a link's key. It has none where a number is not written as it is. */
export interface LinkFrame {
  readonly controller: string | undefined;
  readonly action: string;
  readonly text: string;
  readonly before: string | undefined;
  readonly start: string;
  readonly after: string;
}

/** A list has a few kinds of link. More than this, and looking them up would cost what it saves. */
const MOST_FRAMES = 8;

function frameFor(view: View, controller: string | undefined, action: string, text: string): LinkFrame {
  const around = urlAroundNumber(controller || view.controller, action, view.request.urlContext);
  const start = `${escapeText(around?.after ?? "")}">`;
  const before = around && [`<a href="`, escapeText(around.before)].join("");
  // Joined, so that each is one piece of text rather than a tree of them, which every link would have to walk.
  return { controller, action, text, start, before, after: [start, escapeText(text), "</a>"].join("") };
}

/** A link with no attributes to a record whose key is a number, as a list has for each row. */
export function numberedLink(
  view: View,
  { controller, action, key }: AnyUrlOptions,
  text: string,
): string | undefined {
  const number: unknown = isKeyed(key) ? key.key() : key;
  if (!action || typeof action !== "string" || typeof number !== "number" || !Number.isSafeInteger(number))
    return undefined;

  const frames = (view.linkFrames ??= []);
  let frame = frames.find((each) => each.action === action && each.controller === controller);
  if (frame === undefined && frames.length < MOST_FRAMES)
    frames.push((frame = frameFor(view, controller, action, text)));
  if (frame?.before === undefined) return undefined;
  return (
    frame.before + number + (frame.text === text ? frame.after : `${frame.start}${escapeText(text)}</a>`)
  );
}
