import { arrayText } from "./array-text.ts";
import { exactText } from "./instant.ts";
import { intactOrigin } from "./origin.ts";
import type { ArrayType, ColumnType } from "../schema/schema.ts";
import { shapeText } from "./shapes.ts";

function encodeInstant(instant: Date, type: ColumnType | undefined): unknown {
  if (type?.forms === undefined) return exactText(instant, type?.scale);
  const origin = intactOrigin(instant);
  const text = exactText(instant);
  if (origin?.type?.forms === undefined || origin.stored === text) return text;
  // SQLite's keys and unique indexes compare what is stored, so a copy keeps the form that it was read in.
  type.forms.hasOtherForm = true;
  return origin.stored;
}

function memberText(value: unknown, { member }: ArrayType): string {
  if (value instanceof Uint8Array) return `\\x${Buffer.from(value).toString("hex")}`;
  // The driver takes a `Date` for the day that it is in the process's time zone.
  if (value instanceof Date && member.kind === "date") return value.toLocaleDateString("sv");
  const encoded = encode(value, member);
  if (typeof encoded !== "object" || encoded === null) return String(encoded);
  const toPostgres: unknown = Reflect.get(encoded, "toPostgres");
  return typeof toPostgres === "function" ? String(toPostgres.call(encoded)) : JSON.stringify(encoded);
}

function encodeObject(value: object, type: ColumnType | undefined): unknown {
  const origin = intactOrigin(value);
  if (origin !== undefined && origin.type?.kind !== "json") {
    const isSameType = type === undefined || origin.type === undefined || origin.type.castTo === type.castTo;
    if (isSameType) return origin.stored;
  }
  const { array, shape } = type ?? {};
  if (array === undefined || !Array.isArray(value)) return (shape && shapeText(shape, value)) ?? value;
  const depth = array.member.kind === "json" ? array.dimensions : Infinity;
  return arrayText(value, array.delimiter, depth, (member) => memberText(member, array));
}

/** A model's value in the form that every driver can bind. */
export function encode(value: unknown, type?: ColumnType): unknown {
  if (value === null || value === undefined) return null;
  if (type?.kind === "json") {
    const origin = intactOrigin(value);
    return origin?.type?.kind === "json" ? origin.stored : JSON.stringify(value);
  }
  if (typeof value === "boolean") return value ? 1 : 0;
  if (typeof value === "number") {
    if (type?.isWidened) return Math.fround(value);
    if (type?.isUntyped) return Number.isSafeInteger(value) ? BigInt(value) : value;
    // A driver that sends numbers as text would drop the sign.
    return type?.kind === "float" && Object.is(value, -0) ? "-0" : value;
  }
  if (typeof value !== "object") return value;
  return value instanceof Date ? encodeInstant(value, type) : encodeObject(value, type);
}

/** Encodes a value for a comparison. Unlike `encode`, it always gives a date-time in the framework's own format. */
export function encodeComparand(value: unknown, type: ColumnType): unknown {
  return value instanceof Date && type.forms !== undefined ? exactText(value) : encode(value, type);
}

/** Bound values as a JSON array, which is how some databases take a list of any length. */
export function jsonList(values: readonly unknown[]): string {
  const member = (value: unknown): string => {
    if (value === Infinity || value === -Infinity) return value > 0 ? "9e999" : "-9e999";
    if (Buffer.isBuffer(value)) return `"${value.toString("hex")}"`;
    return JSON.stringify(typeof value === "bigint" ? String(value) : (value ?? null));
  };
  return `[${values.map(member).join()}]`;
}
