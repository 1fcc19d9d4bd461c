// A text input ignores `min` and `max`, so they are expressed as a `pattern`, which works without JavaScript.
import { type Decimal, formatDecimal } from "../../../database/values/decimal.ts";

export interface NumberLimits {
  readonly min: Decimal | undefined;
  readonly max: Decimal | undefined;
  /** The maximum number of decimal places, not counting trailing zeros. Undefined for no limit. */
  readonly places: number | undefined;
}

/**
 * A pattern for digits that are greater than `digits` at the first difference, or that equal `digits` and are
 * followed by the pattern `ifSame`.
 */
function greaterDigits(digits: string, ifSame: string, isWhole: boolean): string {
  if (digits === "") return ifSame;
  const [first, rest] = [Number(digits[0]), digits.slice(1)];
  const same = `${first}${greaterDigits(rest, ifSame, isWhole)}`;
  // In the whole-number part, a greater digit must be followed by as many digits as remain in `digits`.
  const following = isWhole && rest !== "" ? String.raw`\d{${rest.length}}` : "";
  return first === 9 ? same : `(?:[${first + 1}-9]${following}|${same})`;
}

/**
 * A pattern for the start of an unsigned number above the magnitude of `bound`,
 * or with `orEqual` at least it.
 */
function beyond(bound: Decimal, orEqual: boolean): string {
  const [whole = "", fraction = ""] = formatDecimal(bound).replace(/^-?0*/, "").split(".");
  const decimals = String.raw`\.${greaterDigits(fraction, orEqual ? "" : "0*[1-9]", false)}`;
  const sameLength = greaterDigits(whole, orEqual && fraction === "" ? "" : decimals, true);
  return String.raw`0*(?:[1-9]\d{${whole.length}}|${sameLength})`;
}

/** A regular expression for the plain numbers, such as `-12.5`, that are within these limits. */
export function numberPattern({ min, max, places }: NumberLimits): string {
  const notUnder = min && (min.units > 0n ? `(?=${beyond(min, true)})` : `(?!-${beyond(min, false)})`);
  const notOver = max && (max.units < 0n ? `(?=-${beyond(max, true)})` : `(?!${beyond(max, false)})`);
  const decimals = places === undefined ? String.raw`\d*` : String.raw`\d{0,${places}}0*`;
  return String.raw`${notUnder ?? ""}${notOver ?? ""}-?(?=\.?\d)\d*(?:\.${decimals})?`;
}
