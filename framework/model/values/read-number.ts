import { type Decimal, formatDecimal, parseDecimal } from "../../database/values/decimal.ts";
import { plainText } from "./plain-text.ts";
import { Problem } from "./problem.ts";

const notANumber = (advice: string): Problem =>
  new Problem(`[property] is not a number${advice && `: write it ${advice}`}`, "validatesNumericalityOf");

const NOT_A_NUMBER = notANumber("");
export const NOT_WHOLE = new Problem("[property] is not a whole number", "validatesNumericalityOf");
const OUT_OF_RANGE = new Problem("[property] is out of range");

/** Common mistakes in typed numbers, each with its message. */
const MISTAKES = [
  [/^[+-]?[\d. ]{0,99},[\d.,]{1,99}$/, notANumber("without commas, and with a point before any decimals")],
  [/^[+-]?\d{1,3}(?:\.\d{3}){2,99}$/, notANumber("without points between the thousands")],
  [/\p{Sc} ?[\d-]|\d ?[\p{Sc}%]/u, notANumber("without a currency or per cent sign")],
] as const;

/** Digits in groups of three. A lone comma, as in `1,000`, is left out: in much of the world it starts the decimals. */
const GROUPED = /^(?![^,]*,\d{3}$)[+-]?[1-9]\d{0,2}([ ,'’])\d{3}(?:\1\d{3}){0,99}(?:\.\d*)?$/;

/** Normalises a typed number to ASCII, without thousands separators. */
export function numberText(typed: string): string {
  const text = plainText(typed);
  return GROUPED.test(text) ? text.replace(/[ ,'’]/g, "") : text;
}

/** A number, a bigint, or text that spells one. */
export function readNumber(value: unknown): Decimal | Problem {
  if (typeof value !== "string" && typeof value !== "number" && typeof value !== "bigint")
    return NOT_A_NUMBER;
  const text = numberText(String(value));
  return parseDecimal(text) ?? MISTAKES.find(([pattern]) => pattern.test(text))?.[1] ?? NOT_A_NUMBER;
}

/** A whole number of any size. */
export function readBigint(value: unknown): bigint | Problem {
  // Such a number has lost digits already.
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) return OUT_OF_RANGE;
  const number = readNumber(value);
  if (number instanceof Problem) return number;
  return number.scale === 0 ? number.units : NOT_WHOLE;
}

/** A whole number that a JavaScript number holds exactly. */
export function readInteger(value: unknown): number | Problem {
  if (typeof value === "number" && Number.isSafeInteger(value)) return value;
  if (typeof value === "string" && /^\d{1,15}$/.test(value)) return Number(value);
  const whole = readBigint(value);
  if (whole instanceof Problem) return whole;
  return Number.isSafeInteger(Number(whole)) ? Number(whole) : OUT_OF_RANGE;
}

/** The nearest float. It is out of range if it would overflow to infinity or underflow to zero. */
export function readFloat(value: unknown): number | Problem {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  const number = readNumber(value);
  if (number instanceof Problem) return number;
  const float = Number(formatDecimal(number));
  return Number.isFinite(float) && (float !== 0 || number.units === 0n) ? float : OUT_OF_RANGE;
}
