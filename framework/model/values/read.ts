import { type Decimal, formatDecimal, parseDecimal } from "../../database/decimal.ts";
import type { ColumnKind, ColumnType } from "../../database/schema.ts";
import { isRequestData } from "../../support/request-data.ts";
import { readDate, readInstant, readTime } from "./read-time.ts";
import { INVALID, Problem } from "./problem.ts";

type Reader = (value: unknown, type: ColumnType, timeZone: string) => unknown;

const NOT_A_NUMBER = new Problem("[property] is not a number");
const HAS_COMMA = new Problem(
  "[property] is not a number: write it without commas, and with a point before any decimals",
);
const NOT_WHOLE = new Problem("[property] is not a whole number");
const OUT_OF_RANGE = new Problem("[property] is out of range");
const NOT_A_BOOLEAN = new Problem("[property] is invalid: it must be yes or no");
const NOT_A_UUID = new Problem("[property] is invalid: it must be a UUID");
const UNSTORABLE_TEXT = new Problem("[property] contains a character that cannot be stored, such as NUL");

/** NUL, and half of a surrogate pair. */
// oxlint-disable-next-line no-control-regex -- NUL is what it looks for
const UNSTORABLE = /[\0\p{Surrogate}]/u;

export const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

export function isStorableText(text: string): boolean {
  return !UNSTORABLE.test(text);
}

/** A number, a bigint, or text that spells one. */
export function readNumber(value: unknown): Decimal | Problem {
  if (typeof value !== "string" && typeof value !== "number" && typeof value !== "bigint")
    return NOT_A_NUMBER;
  const text = String(value).trim();
  return parseDecimal(text) ?? (/^[+-]?[\d.]{1,99},[\d.,]{1,99}$/.test(text) ? HAS_COMMA : NOT_A_NUMBER);
}

function readWhole(value: unknown): bigint | Problem {
  // Such a number has lost digits already.
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) return OUT_OF_RANGE;
  const number = readNumber(value);
  if (number instanceof Problem) return number;
  return number.scale === 0 ? number.units : NOT_WHOLE;
}

function readText(value: unknown, { isUuid }: ColumnType): unknown {
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean")
    return isUuid ? NOT_A_UUID : String(value);
  if (typeof value !== "string") return INVALID;
  if (!isUuid) return isStorableText(value) ? value : UNSTORABLE_TEXT;
  return UUID.test(value.trim()) ? value.trim().toLowerCase() : NOT_A_UUID;
}

export function readBoolean(value: unknown): boolean | Problem {
  if (typeof value === "boolean") return value;
  const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
  if (/^(?:1|true|yes|on)$/i.test(text)) return true;
  return /^(?:0|false|no|off)$/i.test(text) ? false : NOT_A_BOOLEAN;
}

function readJson(value: unknown): unknown {
  let isStorable = true;
  try {
    JSON.stringify(value, (name, member: unknown) => {
      isStorable &&= isStorableText(name) && (typeof member !== "string" || isStorableText(member));
      return member;
    });
  } catch {
    return INVALID;
  }
  return isStorable ? value : UNSTORABLE_TEXT;
}

const READERS: Readonly<Record<ColumnKind, Reader>> = {
  text: readText,
  integer(value) {
    if (Number.isSafeInteger(value)) return value;
    if (typeof value === "string" && /^\d{1,15}$/.test(value)) return Number(value);
    const whole = readWhole(value);
    if (whole instanceof Problem) return whole;
    return Number.isSafeInteger(Number(whole)) ? Number(whole) : OUT_OF_RANGE;
  },
  bigint: readWhole,
  decimal(value, { scale }) {
    const number = readNumber(value);
    return number instanceof Problem ? number : formatDecimal(number, scale);
  },
  float(value) {
    const number = Number.isFinite(value) ? undefined : readNumber(value);
    if (number instanceof Problem) return number;
    return Number.isFinite(Number(value)) ? Number(value) : OUT_OF_RANGE;
  },
  boolean: readBoolean,
  date: readDate,
  time: readTime,
  datetime: readInstant,
  json: readJson,
  binary(value) {
    if (Buffer.isBuffer(value)) return value;
    return typeof value === "string" || value instanceof Uint8Array ? Buffer.from(value) : INVALID;
  },
  other: (value) =>
    isRequestData(value) ? INVALID : readJson(value) === UNSTORABLE_TEXT ? UNSTORABLE_TEXT : value,
};

/**
 * A value in the one form that records hold for a column's type, or the {@link Problem} with it.
 * Text with nothing in it is null, unless the column holds text.
 */
export function readValue(value: unknown, type: ColumnType, timeZone: string): unknown {
  if (value === null || value === undefined) return null;
  const holdsAnyText =
    type.kind === "json" || type.kind === "other" || (type.kind === "text" && !type.isUuid);
  if (!holdsAnyText && typeof value === "string" && value.trim() === "") return null;
  return READERS[type.kind](value, type, timeZone);
}
