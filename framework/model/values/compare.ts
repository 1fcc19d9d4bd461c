import { isDeepStrictEqual } from "node:util";
import type { ColumnType } from "../../database/schema.ts";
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

/** Whether two values mean the same in a column, however they are spelt. */
export function isSameValue(one: unknown, other: unknown, type: ColumnType, timeZone: string): boolean {
  if (one === other || (typeof one === "object" && isDeepStrictEqual(one, other))) return true;
  const read = readValue(one, type, timeZone);
  return !(read instanceof Problem) && isDeepStrictEqual(read, readValue(other, type, timeZone));
}

/** A copy that a change to the original does not reach. */
export function copyValue(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Date) return new Date(value);
  if (Buffer.isBuffer(value)) return Buffer.from(value);
  try {
    return structuredClone(value);
  } catch {
    // It holds a function, and so can only have been stored as JSON.
    return JSON.parse(JSON.stringify(value));
  }
}
