import { decodeText } from "../../support/text/charset.ts";
import { newRequestData } from "../../support/request-data.ts";
import type { Field } from "./assemble.ts";
import { CHARSET_FIELD, knownCharset } from "./charset.ts";
import { invalidText, limitExceeded } from "./errors.ts";
import type { RequestLimits } from "./limits.ts";
import { nestFields, type RequestData } from "./nest.ts";

const NEEDS_DECODING = /[%+]/;
const [PERCENT, PLUS, SPACE] = [0x25, 0x2b, 0x20];
const HEX_DIGITS = Array.from({ length: 128 }, (_, byte) => Number.parseInt(String.fromCharCode(byte), 16));

/**
 * Parses a query string or URL-encoded form. The character set is `declared`, or else the `_charset_` field,
 * or else UTF-8.
 */
export function parseUrlEncoded(text: string, limits: RequestLimits, declared?: string): RequestData {
  if (text === "") return newRequestData();
  const pairs = splitPairs(text, limits.maximumFields);
  const charset = declared ?? knownCharset(pairs.find(([name]) => name === CHARSET_FIELD)?.[1] ?? "");

  const fields = pairs.map(([encodedName, encodedValue]): Field => {
    const [name, value] = [decode(encodedName, charset), decode(encodedValue, charset)];
    if (name === undefined || value === undefined) throw invalidText(charset, name ?? encodedName);
    return [name, value];
  });
  return nestFields(fields, limits);
}

function splitPairs(text: string, maximumFields: number): [name: string, value: string][] {
  const pairs: [string, string][] = [];
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = text.indexOf("&", start);
    if (end < 0) end = text.length;
    if (end === start) continue;
    const pair = text.slice(start, end);
    const equals = pair.indexOf("=");
    pairs.push(equals < 0 ? [pair, ""] : [pair.slice(0, equals), pair.slice(equals + 1)]);
    if (pairs.length > maximumFields) throw limitExceeded("maximumFields", maximumFields);
  }
  return pairs;
}

function decode(encoded: string, charset: string): string | undefined {
  if (charset === "utf-8" && !NEEDS_DECODING.test(encoded)) return encoded;
  const bytes = Buffer.from(encoded);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    // A `%` without two hex digits after it is kept as it is.
    const escaped = byte === PERCENT ? hexDigit(bytes[at + 1]) * 16 + hexDigit(bytes[at + 2]) : NaN;
    if (escaped >= 0) at += 2;
    bytes[length++] = escaped >= 0 ? escaped : byte === PLUS ? SPACE : byte;
  }
  return decodeText(bytes.subarray(0, length), charset);
}

function hexDigit(byte = 0): number {
  return HEX_DIGITS[byte] ?? NaN;
}
