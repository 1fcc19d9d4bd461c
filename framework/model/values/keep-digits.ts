import { restoreDigits } from "../../database/values/long-numbers.ts";
import { intactOrigin, originOf } from "../../database/values/origin.ts";
import type { ColumnType } from "../../database/schema/schema.ts";
import { decoderFor, encode } from "../../database/values/decode.ts";
import { Problem } from "./problem.ts";

const WOULD_ROUND = new Problem(
  "[property] holds a number with more digits than JavaScript keeps, so it can only be changed with SQL",
);

/** For changed JSON or a changed array: restores the digits that its long numbers lost when `before` was read. */
export function keepDigits(value: unknown, before: unknown, type: ColumnType): unknown {
  if (type.kind !== "json" && type.array?.member.kind !== "float") return value;
  const source = (originOf(value) ?? originOf(before))?.stored;
  if (typeof source !== "string" || typeof value !== "object" || value === null || intactOrigin(value))
    return value;
  const text = String(encode(value, type));
  const restored = restoreDigits(text, source);
  if (restored === undefined) return WOULD_ROUND;
  return restored === text ? value : decoderFor(type)(restored);
}
