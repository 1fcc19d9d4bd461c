// A text input ignores `min` and `max`, but obeys a `pattern` even with scripts off. So the limits are written as one.
import { type Decimal, formatDecimal } from "../../../database/values/decimal.ts";

export interface NumberLimits {
  readonly min: Decimal | undefined;
  readonly max: Decimal | undefined;
  /** How many digits may follow the point, apart from last zeros. Any number, if undefined. */
  readonly places: number | undefined;
}

/** Matches digits that are greater than `digits` where they first differ, or else `digits` and then `ifSame`. */
function greaterDigits(digits: string, ifSame: string, isWhole: boolean): string {
  if (digits === "") return ifSame;
  const [first, rest] = [Number(digits[0]), digits.slice(1)];
  const same = `${first}${greaterDigits(rest, ifSame, isWhole)}`;
  // Before the point, a greater digit counts only if as many digits follow it.
  const following = isWhole && rest !== "" ? String.raw`\d{${rest.length}}` : "";
  return first === 9 ? same : `(?:[${first + 1}-9]${following}|${same})`;
}

/** Matches the start of an unsigned number that is further from zero than `bound`, or with `orEqual` as far. */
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
