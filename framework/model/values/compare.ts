import { isDeepStrictEqual } from "node:util";
import { exactText } from "../../database/values/instant.ts";
import { copyOf, intactOrigin, originOf } from "../../database/values/origin.ts";
import type { ColumnType } from "../../database/schema/schema.ts";
import { isBlankText } from "./plain-text.ts";
import { Problem } from "./problem.ts";
import { readValue } from "./read.ts";

/** Absent, null or empty text. */
export function isBlank(value: unknown): boolean {
  return value === undefined || value === null || value === "";
}

/** Blank, only white space or invisible characters, or an empty list. */
export function isEmpty(value: unknown): boolean {
  return typeof value === "string"
    ? isBlankText(value)
    : isBlank(value) || (Array.isArray(value) && value.length === 0);
}

/**
 * Deep equality that also compares the stored values, which may differ in digits that decoding lost. That is
 * skipped if `one` was made or changed in code.
 */
function isEqual(one: unknown, other: unknown): boolean {
  if (!isDeepStrictEqual(one, other)) return false;
  const origin = originOf(one);
  if (origin === undefined || origin.stored === originOf(other)?.stored || !intactOrigin(one)) return true;
  if (one instanceof Date && other instanceof Date) return exactText(one) === exactText(other);
  return isDeepStrictEqual(origin.stored, originOf(other)?.stored);
}

/** Whether two values are equal once converted to the column's type, as `"5"` and `5` are for an integer. */
export function isSameValue(one: unknown, other: unknown, type: ColumnType, timeZone: string): boolean {
  if (one === other || Object.is(one, other) || (typeof one === "object" && isEqual(one, other))) return true;
  const read = readValue(one, type, timeZone);
  return !(read instanceof Problem) && isEqual(read, readValue(other, type, timeZone));
}

/** A deep copy. */
export function copyValue(value: unknown): unknown {
  try {
    return copyOf(value);
  } catch {
    // It holds a function, and so can only have been stored as JSON.
    return JSON.parse(JSON.stringify(value));
  }
}
