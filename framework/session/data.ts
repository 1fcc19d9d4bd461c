import { unstorableValue } from "./errors.ts";

/** What a session or a flash holds. */
export type SessionData = Record<string, unknown>;

// A value that JSON cannot represent is written as text: this mark, a letter for its type, and the value.
const MARK = "$";

/** An object with no prototype, so that a name such as `constructor` finds nothing. */
export function emptyData(): SessionData {
  return Object.create(null);
}

/** The encoded form of no data. */
export const NO_DATA = "{}";

/** JSON that also keeps dates and bigints. Throws for a value that would not survive a round trip. */
export function encodeData(data: Readonly<SessionData>): string {
  return JSON.stringify(data, function (this: SessionData, name) {
    // The replacer's own argument has already been through `toJSON`.
    return encodeValue(this[name], name);
  });
}

/** Undoes {@link encodeData}. */
export function decodeData(text: string): SessionData {
  return Object.assign(
    emptyData(),
    JSON.parse(text, (_, value: unknown) => decodeValue(value)),
  );
}

function encodeValue(value: unknown, name: string): unknown {
  if (typeof value === "string") return value.startsWith(MARK) ? `${MARK}s${value}` : value;
  if (typeof value === "bigint") return `${MARK}b${value}`;
  if (typeof value === "number") return Number.isFinite(value) ? value : `${MARK}n${value}`;
  if (value instanceof Date) return `${MARK}d${value.getTime()}`;
  if (typeof value === "function" || typeof value === "symbol") throw unstorableValue(name, typeof value);
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === null || prototype === Object.prototype) return value;
  throw unstorableValue(name, value.constructor.name);
}

function decodeValue(value: unknown): unknown {
  if (typeof value !== "string" || !value.startsWith(MARK)) return value;
  const text = value.slice(2);
  switch (value[1]) {
    case "b":
      return BigInt(text);
    case "n":
      return Number(text);
    case "d":
      return new Date(Number(text));
    default:
      return text;
  }
}
