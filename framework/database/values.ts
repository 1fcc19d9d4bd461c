import { formatDecimal, parseDecimal } from "./decimal.ts";
import type { ColumnKind, ColumnType } from "./schema.ts";

/** Turns what a driver gave, never null, into a model's value. Anything mutable is a fresh copy. */
export type Decoder = (stored: unknown) => unknown;

/** An instant as every database reads it, and as SQLite's `CURRENT_TIMESTAMP` writes it. */
export function utcText(instant: Date): string {
  return instant
    .toISOString()
    .replace("T", " ")
    .replace(/(?:\.000)?Z$/, "");
}

/** `13:05` → `13:05:00`; `13:05:00.250000` → `13:05:00.25` */
export function normalTime(time: string): string {
  if (time.length === 5) return `${time}:00`;
  return time.includes(".") ? time.replace(/\.?0{0,9}$/, "") : time;
}

function decodeInstant(stored: unknown): Date | null {
  if (stored instanceof Date) return new Date(stored);
  if (typeof stored !== "string") {
    // Other programs keep Unix times in SQLite, some in seconds and some in milliseconds.
    const time = Number(stored);
    return new Date(Math.abs(time) < 1e11 ? time * 1000 : time);
  }
  if (stored.endsWith("infinity")) return new Date(stored.startsWith("-") ? -8.64e15 : 8.64e15);
  const iso = stored.replace(" ", "T").replace(/(:\d\d(?:\.\d+)?) ?([+-]\d\d)$/, "$1$2:00");
  const instant = new Date(iso.length <= 10 || /(?:Z|[+-]\d\d:?\d\d)$/.test(iso) ? iso : `${iso}Z`);
  // MySQL's zero date stands for none.
  return Number.isNaN(instant.getTime()) ? null : instant;
}

function decodeDate(stored: unknown): string | null {
  if (typeof stored !== "string") return decodeInstant(stored)?.toISOString().slice(0, 10) ?? null;
  return stored.startsWith("0000-") ? null : stored.slice(0, 10);
}

function decodeDecimal(stored: unknown, scale: number | undefined): string {
  const text = typeof stored === "number" && scale !== undefined ? stored.toFixed(scale) : String(stored);
  const decimal = parseDecimal(text);
  return decimal === undefined ? text : formatDecimal(decimal, scale);
}

/** A bigint as a number, if that loses nothing. */
export function narrowInteger(value: unknown): unknown {
  return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

const DECODERS: Readonly<Record<Exclude<ColumnKind, "decimal">, Decoder>> = {
  text: (stored) => (typeof stored === "string" ? stored : String(stored)),
  integer: Number,
  float: Number,
  bigint: (stored) => BigInt(String(stored)),
  boolean: (stored) => {
    if (typeof stored === "string") return /^(?:1|t|true|y|yes)$/i.test(stored);
    return stored instanceof Uint8Array ? stored[0] === 1 : Boolean(stored);
  },
  date: decodeDate,
  time: (stored) => normalTime(stored instanceof Date ? stored.toISOString().slice(11, -1) : String(stored)),
  datetime: decodeInstant,
  json: (stored) => (typeof stored === "string" ? JSON.parse(stored) : narrowInteger(stored)),
  binary: (stored) => (stored instanceof Uint8Array ? Buffer.from(stored) : Buffer.from(String(stored))),
  other: (stored) => {
    if (stored instanceof Uint8Array) return Buffer.from(stored);
    return typeof stored === "object" ? structuredClone(stored) : narrowInteger(stored);
  },
};

export function decoderFor({ kind, scale }: ColumnType): Decoder {
  return kind === "decimal" ? (stored) => decodeDecimal(stored, scale) : DECODERS[kind];
}

/** A model's value in the form that every driver can bind. */
export function encode(value: unknown, kind?: ColumnKind): unknown {
  if (value === null || value === undefined) return null;
  if (kind === "json") return JSON.stringify(value);
  if (typeof value === "boolean") return value ? 1 : 0;
  return value instanceof Date ? utcText(value) : value;
}

/** Bound values as a JSON array, which is how some databases take a list of any length. */
export function jsonList(values: readonly unknown[]): string {
  const plain = (value: unknown) =>
    Buffer.isBuffer(value) ? value.toString("hex") : typeof value === "bigint" ? String(value) : value;
  return JSON.stringify(values.map(plain));
}
