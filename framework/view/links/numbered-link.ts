import { urlAroundNumber } from "../../routing/url-for.ts";
import type { AnyUrlOptions } from "../../routing/url-options.ts";
import { isKeyed } from "../../routing/url-values.ts";
import { escapeText } from "../plain-html.ts";
import type { View } from "../view.ts";

/**
 * The cached HTML around a link's key. `before` is undefined if an integer key cannot be inserted unchanged.
 */
export interface LinkFrame {
  readonly controller: string | undefined;
  readonly action: string;
  readonly text: string;
  readonly before: string | undefined;
  readonly start: string;
  readonly after: string;
}

/**
 * A list has only a few kinds of link. With more than this,
 * searching the cache would cost as much as it saves.
 */
const MAX_FRAMES = 8;

function frameFor(view: View, controller: string | undefined, action: string, text: string): LinkFrame {
  const around = urlAroundNumber(controller || view.controller, action, view.request.urlContext);
  const start = `${escapeText(around?.after ?? "")}">`;
  const before = around && [`<a href="`, escapeText(around.before)].join("");
  // `join` gives a flat string. With `+`, V8 would keep a tree of pieces and walk it for every link.
  return { controller, action, text, start, before, after: [start, escapeText(text), "</a>"].join("") };
}

/** The fast path for a link with an integer key and no attributes, as in each row of a list. */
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
  if (frame === undefined && frames.length < MAX_FRAMES)
    frames.push((frame = frameFor(view, controller, action, text)));
  if (frame?.before === undefined) return undefined;
  return (
    frame.before + number + (frame.text === text ? frame.after : `${frame.start}${escapeText(text)}</a>`)
  );
}
