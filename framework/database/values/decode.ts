import { parseArray } from "./array-text.ts";
import { formatDecimal, parseDecimal } from "./decimal.ts";
import { instantFrom, parseInstant } from "./instant.ts";
import { copyOf, originOf, withOrigin } from "./origin.ts";
import type { ColumnKind, ColumnType } from "../schema/schema.ts";
import { parseShape } from "./shapes.ts";

export { encode, jsonList } from "./encode.ts";
export { utcText } from "./instant.ts";

/** Turns what a driver gave, never null, into a model's value. Anything mutable is a fresh copy. */
export type Decoder = (stored: unknown) => unknown;

/** An object parsed by PostgreSQL's driver, with its original text. Unlike an `Origin`, it can be cached. */
export interface ParsedText {
  readonly "~text": string;
  readonly parsed: unknown;
}

export function isParsedText(value: unknown): value is ParsedText {
  return typeof value === "object" && value !== null && "~text" in value;
}

/** `13:05` → `13:05:00`; `13:05:00.250000` → `13:05:00.25` */
export function normalTime(time: string): string {
  if (time.length === 5) return `${time}:00`;
  return time.includes(".") ? time.replace(/\.?0{0,9}$/, "") : time;
}

function decodeTime(stored: unknown): string {
  const text = stored instanceof Date ? stored.toISOString() : String(stored);
  // Some programs put a day in front of a time in SQLite.
  const time = text.replace(/^\d{4}-\d\d-\d\d[T ]|(?<=\d)Z$/g, "");
  return normalTime(time[1] === ":" ? `0${time}` : time);
}

function decodeDate(stored: unknown): string | null {
  if (typeof stored !== "string")
    return (stored instanceof Date ? stored : parseInstant(stored))?.toISOString().slice(0, 10) ?? null;
  if (stored.startsWith("0000-") || stored === "") return null;
  if (stored.length === 10 && stored[7] === "-" && stored[4] === "-") return stored;
  // SQLite may hold `2021/02/03` or `2021-2-3`.
  const [, year, month = "", day = ""] = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!.* BC$)/.exec(stored) ?? [];
  if (year !== undefined) return `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  return /^\d{5}| BC$/.test(stored) ? stored : stored.slice(0, 10);
}

function decodeDecimal(stored: unknown, { scale }: ColumnType): string {
  const text = typeof stored === "number" && scale !== undefined ? stored.toFixed(scale) : String(stored);
  const decimal = parseDecimal(text);
  return decimal === undefined ? text : formatDecimal(decimal, scale);
}

/** The shortest number that means the same in single precision: 0.1 for 0.10000000149011612. A sum stays as it is. */
function decodeSingle(stored: unknown): number {
  const single = Number(stored);
  const candidates = [6, 7, 8, 9].map((digits) => Number(single.toPrecision(digits)));
  return candidates.find((number) => Math.fround(number) === single) ?? single;
}

/** A bigint as a number, if that loses nothing. */
export function narrowInteger(value: unknown): unknown {
  return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

const traced = (stored: unknown, type: ColumnType, read: () => unknown): unknown =>
  withOrigin(read(), { stored, type, read });

function decodeOther(given: unknown, type: ColumnType): unknown {
  const { array, shape } = type;
  const stored = isParsedText(given) ? given["~text"] : (originOf(given)?.stored ?? given);
  if (array !== undefined && typeof stored === "string") {
    const { member, delimiter } = array;
    const decode = member.kind === "binary" ? decodeHex : decoderFor(member);
    return traced(stored, type, () => parseArray(stored, delimiter, decode));
  }
  if (shape !== undefined && (typeof stored === "string" || stored instanceof Uint8Array))
    return traced(stored, type, () => parseShape(shape, stored));
  if (isParsedText(given)) return traced(stored, type, () => copyOf(given.parsed));
  return given instanceof Uint8Array ? Buffer.from(given) : narrowInteger(copyOf(given));
}

const decodeHex = (text: string): Buffer => Buffer.from(text.slice(2), "hex");

const decodeText: Decoder = (stored) => (typeof stored === "string" ? stored : String(stored));

/** SQLite's `integer` has 64 bits, so a value too large for a number stays a bigint. */
const decodeInteger: Decoder = (stored) =>
  typeof stored === "bigint" ? narrowInteger(stored) : Number(stored);

/** Most values are of these kinds, whose decoders need no type and are called directly. */
const PLAIN_DECODERS: Partial<Record<ColumnKind, Decoder>> = { text: decodeText, integer: decodeInteger };

const DECODERS: Readonly<Record<ColumnKind, (stored: unknown, type: ColumnType) => unknown>> = {
  text: decodeText,
  integer: decodeInteger,
  float: Number,
  bigint: (stored) => BigInt(String(stored)),
  decimal: decodeDecimal,
  boolean: (stored) => {
    if (typeof stored === "string") return /^(?:1|t|true|y|yes)$/i.test(stored);
    return stored instanceof Uint8Array ? stored[0] === 1 : Boolean(stored);
  },
  date: decodeDate,
  time: decodeTime,
  datetime: (stored, type) => (stored instanceof Date ? copyOf(stored) : instantFrom(stored, type)),
  json: (stored, type) =>
    typeof stored === "string" ? traced(stored, type, () => JSON.parse(stored)) : narrowInteger(stored),
  binary: (stored) => (stored instanceof Uint8Array ? Buffer.from(stored) : Buffer.from(String(stored))),
  other: decodeOther,
};

export function decoderFor(type: ColumnType): Decoder {
  const decode = type.isWidened ? decodeSingle : DECODERS[type.kind];
  return PLAIN_DECODERS[type.kind] ?? ((stored) => decode(stored, type));
}
