import { textFunctionWithOptions } from "../helper/text-function.ts";
import { charactersOf, findPhrases, type Text } from "./characters.ts";

/**
 * Shortens text to at most `length` characters, including the `truncateString`.
 *
 * @example truncate("Once upon a time", { length: 10 }) // "Once up..."
 */
export const truncate = textFunctionWithOptions(
  "truncate",
  {
    /** The maximum number of characters. Default 30. */
    length: 30,
    /** Marks the cut. Default `...`. */
    truncateString: "...",
  },
  ({ length, truncateString }, text: Text) => {
    const limit = Math.max(0, length);
    const start = charactersOf(text ?? "", limit + 1);
    if (start.length <= limit) return text ?? "";
    const marker = charactersOf(truncateString, limit);
    return [...start.slice(0, limit - marker.length), ...marker].join("");
  },
);

/**
 * Keeps the first `length` words, and marks the cut if there were more.
 *
 * @example wordTruncate("Once upon a time", { length: 2 }) // "Once upon..."
 */
export const wordTruncate = textFunctionWithOptions(
  "wordTruncate",
  {
    /** The maximum number of words. Default 5. */
    length: 5,
    /** Marks the cut. Default `...`. */
    truncateString: "...",
  },
  ({ length, truncateString }, text: Text) => {
    const words = text?.match(/\S+/g) ?? [];
    return words.length <= length
      ? (text ?? "")
      : words.slice(0, Math.max(0, length)).join(" ") + truncateString;
  },
);

/**
 * The first place where a phrase occurs, ignoring case, with what surrounds it; `""` if there is none.
 *
 * @example excerpt("Once upon a time", "upon", { radius: 2 }) // "...e upon a..."
 */
export const excerpt = textFunctionWithOptions(
  "excerpt",
  {
    /** How many characters to keep on each side. Default 100. */
    radius: 100,
    /** Marks a side that was cut. Default `...`. */
    excerptString: "...",
  },
  ({ radius, excerptString }, text: Text, phrase: string) => {
    const whole = text ?? "";
    const [match] = findPhrases(whole, [phrase]);
    if (match === undefined) return "";
    const kept = Math.max(0, radius);
    const before = charactersOf(whole.slice(0, match[0]));
    const after = charactersOf(whole.slice(match[1]), kept + 1);
    if (before.length > kept) before.splice(0, before.length - kept, excerptString);
    if (after.length > kept) after[kept] = excerptString;
    return before.join("") + whole.slice(...match) + after.join("");
  },
);
