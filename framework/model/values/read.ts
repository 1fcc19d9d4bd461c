import { formatDecimal } from "../../database/values/decimal.ts";
import { intactOrigin } from "../../database/values/origin.ts";
import type { ColumnKind, ColumnType } from "../../database/schema/schema.ts";
import { shapeText } from "../../database/values/shapes.ts";
import { isRequestData } from "../../support/request-data.ts";
import { readDate, readInstant, readTime } from "./read-time.ts";
import { isBlankText, plainText } from "./plain-text.ts";
import { badFormat, INVALID, Problem } from "./problem.ts";
import { readBigint, readFloat, readInteger, readNumber } from "./read-number.ts";
import { isSpecial, readSpecial } from "./special.ts";

export { readNumber };

type Reader = (value: unknown, type: ColumnType, timeZone: string) => unknown;

const NOT_A_BOOLEAN = badFormat("it must be yes or no");
const NOT_A_UUID = badFormat("it must be a UUID");
const UNSTORABLE_TEXT = new Problem("[property] contains a character that cannot be stored, such as NUL");

/** NUL, and half of a surrogate pair. */
// oxlint-disable-next-line no-control-regex -- NUL is what it looks for
const UNSTORABLE = /[\0\p{Surrogate}]/u;

export const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

export function isStorableText(text: string): boolean {
  return !UNSTORABLE.test(text);
}

function readText(value: unknown, { isUuid }: ColumnType): unknown {
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean")
    return isUuid ? NOT_A_UUID : String(value);
  if (typeof value !== "string") return INVALID;
  if (!isUuid) return isStorableText(value) ? value : UNSTORABLE_TEXT;
  const text = plainText(value);
  return UUID.test(text) ? text.toLowerCase() : NOT_A_UUID;
}

export function readBoolean(value: unknown): boolean | Problem {
  if (typeof value === "boolean") return value;
  const text = typeof value === "string" || typeof value === "number" ? plainText(String(value)) : "";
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

const CHANGED_GEOMETRY = new Problem("[property] is a geometry, which can only be made or changed with SQL");

function readOther(value: unknown, { shape }: ColumnType): unknown {
  if (isRequestData(value)) return INVALID;
  if (typeof value !== "object" || value === null)
    return readJson(value) === UNSTORABLE_TEXT ? UNSTORABLE_TEXT : value;
  if (value instanceof Uint8Array || "toPostgres" in value || intactOrigin(value)) return value;
  if (shape !== undefined && shapeText(shape, value) === undefined)
    return shape === "geometry" ? CHANGED_GEOMETRY : INVALID;
  return readJson(value) === UNSTORABLE_TEXT ? UNSTORABLE_TEXT : value;
}

const READERS: Readonly<Record<ColumnKind, Reader>> = {
  text: readText,
  integer: readInteger,
  bigint: readBigint,
  decimal(value, { scale }) {
    const number = readNumber(value);
    return number instanceof Problem ? number : formatDecimal(number, scale);
  },
  float: readFloat,
  boolean: readBoolean,
  date: readDate,
  time: readTime,
  datetime: readInstant,
  json: readJson,
  binary(value) {
    if (Buffer.isBuffer(value)) return value;
    return typeof value === "string" || value instanceof Uint8Array ? Buffer.from(value) : INVALID;
  },
  other: readOther,
};

/**
 * Converts a value to the form that records hold for the column's type, or returns the {@link Problem} with it.
 * Blank text becomes null, unless the column holds text.
 */
export function readValue(value: unknown, type: ColumnType, timeZone: string): unknown {
  if (value === null || value === undefined) return null;
  const holdsAnyText =
    type.kind === "json" || type.kind === "other" || (type.kind === "text" && !type.isUuid);
  if (!holdsAnyText && typeof value === "string" && isBlankText(value)) return null;
  // NaN is far more often the result of a mistake than a value to keep.
  if (isSpecial(value, type) && value !== "NaN" && !Number.isNaN(value)) return readSpecial(value, type);
  return READERS[type.kind](value, type, timeZone);
}
