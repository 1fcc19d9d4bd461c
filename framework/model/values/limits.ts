import type { ColumnType } from "../../database/schema/schema.ts";
import { Problem } from "./problem.ts";
import { readValue } from "./read.ts";
import { isSpecial } from "./special.ts";

/** A length as databases count it: in code points, so an emoji is one and a combining accent another. */
export function lengthOf(text: string): number {
  let length = text.length;
  for (let at = 0; at < text.length; at++) if ((text.charCodeAt(at) & 0xfc00) === 0xdc00) length--;
  return length;
}

const tooLong = (most: number, unit: string) =>
  new Problem(`[property] is the wrong length: at most ${most} ${unit} fit`, "validatesLengthOf", {
    maximum: most,
  });

function textProblem(text: string, { maxLength, countsUtf16, values }: ColumnType): Problem | undefined {
  if (values !== undefined && !values.includes(text))
    return new Problem("[property] is not included in the list", "validatesInclusionOf", { list: values });
  if (maxLength === undefined || text.length <= maxLength) return undefined;
  return countsUtf16 || lengthOf(text) > maxLength ? tooLong(maxLength, "characters") : undefined;
}

function decimalProblem(text: string, { precision, scale }: ColumnType): Problem | undefined {
  if (precision === undefined || scale === undefined) return undefined;
  const [whole = "", fraction = ""] = text.replace(/^-?0?/, "").split(".");
  if (fraction.length > scale)
    return new Problem(`[property] can have at most ${scale} digits after the point`);
  if (whole.length <= precision - scale) return undefined;
  return new Problem(
    `[property] is out of range: it can have at most ${precision - scale} digits before the point`,
  );
}

/** Checks a converted value against its column's length, range or members. Nothing is rounded or truncated to fit. */
export function limitProblem(value: unknown, type: ColumnType): Problem | undefined {
  const { kind, range, maxBytes, maxMagnitude } = type;
  if (isSpecial(value, type)) return undefined;
  if (typeof value === "number" || typeof value === "bigint") {
    if (range !== undefined && (value < range[0] || value > range[1])) {
      return new Problem(`[property] is out of range: it must be from ${range[0]} to ${range[1]}`);
    }
    return maxMagnitude !== undefined && Math.abs(Number(value)) > maxMagnitude
      ? new Problem("[property] is out of range")
      : undefined;
  }
  if (typeof value !== "string" && !Buffer.isBuffer(value)) return undefined;
  if (maxBytes !== undefined && Buffer.byteLength(value) > maxBytes) return tooLong(maxBytes, "bytes");
  if (typeof value !== "string") return undefined;
  return kind === "decimal"
    ? decimalProblem(value, type)
    : kind === "text"
      ? textProblem(value, type)
      : undefined;
}

/** A value as its column would hold it, or the {@link Problem} with its type or size. */
export function storableValue(value: unknown, type: ColumnType, timeZone: string): unknown {
  const read = readValue(value, type, timeZone);
  return read instanceof Problem ? read : (limitProblem(read, type) ?? read);
}
