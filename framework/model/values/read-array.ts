import { parseArray } from "../../database/values/array-text.ts";
import { FLOAT_DIGITS } from "../../database/values/decimal.ts";
import type { ArrayType } from "../../database/schema/schema.ts";
import { storableValue } from "./limits.ts";
import { badFormat, Problem } from "./problem.ts";

const NOT_A_LIST = badFormat("it must be a list");

/**
 * Converts each member of a request's list, or of a PostgreSQL array literal.
 * Returns the first {@link Problem}, if any.
 */
export function readArray(value: unknown, array: ArrayType, timeZone: string): unknown {
  if (value === null) return null;
  const { member, delimiter } = array;
  const isLiteral = typeof value === "string" && /^\{.*\}$/s.test(value);
  if (isLiteral && member.kind === "json") return value;
  const list = isLiteral ? parseArray(value, delimiter, (text) => text) : value;
  if (!Array.isArray(list)) return NOT_A_LIST;
  const members = list.map((each: unknown) => {
    if (Array.isArray(each) && member.kind !== "json") return readArray(each, array, timeZone);
    const read = storableValue(each, member, timeZone);
    // Keeps a long decimal as text, since converting it to a number would lose digits.
    const isLong = member.kind === "float" && typeof each === "string" && each.length > FLOAT_DIGITS;
    return isLong && !(read instanceof Problem) ? each : read;
  });
  return members.find((each) => each instanceof Problem) ?? members;
}
