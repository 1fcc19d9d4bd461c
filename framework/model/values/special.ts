import { timeOfText } from "../../database/values/instant.ts";
import { intactOrigin } from "../../database/values/origin.ts";
import type { ColumnType } from "../../database/schema/schema.ts";
import { decoderFor } from "../../database/values/decode.ts";

function textOf(value: unknown): unknown {
  if (value instanceof Date) return intactOrigin(value)?.stored;
  // Such a number has lost digits already.
  if (typeof value === "number" && Number.isInteger(value) && !Number.isSafeInteger(value)) return undefined;
  return typeof value === "number" || typeof value === "bigint" ? String(value) : value;
}

/** Whether it is a value that only this database has for the type, such as the date `infinity` or the time `-01:00:00`. */
export function isSpecial(value: unknown, { special, kind }: ColumnType): boolean {
  if (special === undefined) return false;
  const text = textOf(value);
  if (typeof text !== "string" || !special.test(text)) return false;
  if (kind === "integer")
    return (
      BigInt.asIntN(64, BigInt(text)) === BigInt(text) &&
      (text === "0" || !Number.isSafeInteger(Number(text)))
    );
  return !kind.startsWith("date") || text.includes("-00") || !Number.isNaN(timeOfText(text));
}

/** A special value as records hold it. */
export function readSpecial(value: unknown, type: ColumnType): unknown {
  return decoderFor(type)(type.kind === "integer" ? BigInt(String(value)) : value);
}
