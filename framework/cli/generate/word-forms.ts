import { pluralize, singularAmong, singularize, singularizeLike } from "../../support/text/inflection.ts";
import { hyphenate } from "../../support/text/names.ts";

/**
 * Words with a regular plural that `singularize` or `pluralize` gets wrong: `cookies` gives `cooky`. Only the
 * generators correct them, since changing those functions would rename existing applications' routes and
 * methods.
 */
const REGULAR_WORDS = `
  auntie beanie birdie boogie bookie brasserie brownie caddie calorie cookie freebie hippie hoodie indie menagerie
  newbie patisserie pixie prairie reverie rookie rotisserie selfie smoothie sortie techie veggie
  ache avalanche brioche cache cliche creche headache moustache mustache niche psyche quiche tranche
  axe excuse fuse leave muse premise salve cpu gpu guru sku
  bias canvas lens abdomen omen regimen specimen`
  .trim()
  .split(/\s+/);

const regularPlural = (word: string): string => word + (word.endsWith("s") ? "es" : "s");
const lastWord = (name: string): string => hyphenate(name).split("-").at(-1) ?? "";

/** The singular of a camel-case name, which may be singular already. A match in `written` is preferred. */
export function singularOf(name: string, written: readonly string[]): string {
  const last = lastWord(name);
  const word = REGULAR_WORDS.find((each) => each === last || regularPlural(each) === last);
  return singularAmong(name, written) ?? (word ? singularizeLike(name, word) : singularize(name));
}

/** The plural of a camel-case singular. */
export function pluralOf(name: string): string {
  return REGULAR_WORDS.includes(lastWord(name)) ? regularPlural(name) : pluralize(name);
}
