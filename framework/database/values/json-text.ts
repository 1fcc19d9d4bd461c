import { formatDecimal, parseDecimal } from "./decimal.ts";

/** A string or a number in JSON text. */
export const JSON_TOKEN = /"(?:[^"\\]|\\.)*"|-?\d[\d.]*(?:e[+-]?\d+)?/gi;

/** Turns numbers into strings, since parsing would round long ones. A prefix, `n` or `s`, keeps the type. */
function tagged(token: string): string {
  if (token.startsWith('"')) return `"s${token.slice(1)}`;
  const decimal = parseDecimal(token);
  return `"n${decimal === undefined ? token : formatDecimal(decimal)}"`;
}

function withSortedKeys(_name: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)));
}

/** Text that is the same for equal JSON values, whatever their spacing and order of keys. Null if it is not JSON. */
export function jsonIdentity(text: string): string | null {
  try {
    return JSON.stringify(JSON.parse(text.replace(JSON_TOKEN, tagged)), withSortedKeys);
  } catch {
    return null;
  }
}
