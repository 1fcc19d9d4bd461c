import * as inflection from "../../support/text/inflection.ts";
import { upperFirst } from "../../support/text/names.ts";
import { textFunction, textFunctionWithOptions } from "../helper/text-function.ts";
import { escapeRegExp, type Text } from "./characters.ts";

/** Upper-cases the first character, and leaves the rest. */
export const capitalize = textFunction("capitalize", (text: Text) => upperFirst(text ?? ""));

/** Upper-cases the first character of every word. */
export const titleize = textFunction("titleize", (text: Text) =>
  (text ?? "").split(" ").map(upperFirst).join(" "),
);

export interface HumanizeOptions {
  /** Words to write just as they are given here, such as `iPhone`. */
  except?: readonly string[];
}

const WORD_START = /(?<=[^\s\p{Lu}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu;

/**
 * Makes a camel-case name into words.
 *
 * @example humanize("homePageURL") // "Home Page URL"
 */
export const humanize = textFunctionWithOptions<HumanizeOptions, [text: Text], string>(
  "humanize",
  {},
  ({ except = [] }, text) =>
    except.reduce(restoreException, upperFirst((text ?? "").replace(WORD_START, " "))),
);

function restoreException(words: string, exception: string): string {
  const perhapsSplit = Array.from(exception, escapeRegExp).join(" ?");
  return words.replace(new RegExp(`(?<!\\S)${perhapsSplit}(?!\\S)`, "giu"), () => exception);
}

export interface PluralizeOptions {
  /** How many there are. For 1 the word stays as it is. */
  count?: number | bigint;
  /** False leaves the count out of the result. */
  returnCount: boolean;
}

/**
 * The plural of an English word.
 *
 * @example pluralize("person", { count: 2 }) // "2 people"
 */
export const pluralize = textFunctionWithOptions<PluralizeOptions, [word: string], string>(
  "pluralize",
  { returnCount: true },
  ({ count, returnCount }, word) => {
    const form = Number(count) === 1 ? word : inflection.pluralize(word);
    return count !== undefined && returnCount ? `${count} ${form}` : form;
  },
);

/** The singular of an English word. */
export const singularize = textFunction("singularize", inflection.singularize);
