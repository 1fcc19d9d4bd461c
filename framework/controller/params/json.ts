import { charsetShownBy, decodeText } from "../../support/text/charset.ts";
import { messageOf } from "../../support/error.ts";
import { isRequestData, newRequestData, setMember } from "../../support/request-data.ts";
import { invalidText, limitExceeded, malformedBody } from "./errors.ts";
import type { RequestLimits } from "./limits.ts";
import { FORBIDDEN_NAMES, type RequestData } from "./nest.ts";

const MAY_LOSE_DIGITS = /\d{16}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

/** Reads a JSON body. An object's members become params; any other value becomes `params._json`. */
export function parseJson(bytes: Buffer, limits: RequestLimits, declared?: string): RequestData {
  const charset = charsetShownBy(bytes) ?? declared ?? "utf-8";
  // `trim` also removes a byte-order mark.
  const text = decodeText(bytes, charset)?.trim();
  if (text === undefined) throw invalidText(charset);
  if (text === "") return newRequestData();

  let data = asRequestData(parse(text), limits);
  if (MAY_LOSE_DIGITS.test(text)) data = asRequestData(parse(quoteLargeIntegers(text)), limits);
  return isRequestData(data) ? data : Object.assign(newRequestData(), { _json: data });
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw malformedBody(`it is not valid JSON (${messageOf(error)})`);
  }
}

/** Quotes integers that are too large for a number, so that they arrive as strings instead of being rounded. */
function quoteLargeIntegers(validJson: string): string {
  return validJson.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token,
  );
}

function asRequestData(json: unknown, { maximumFields, maximumFieldDepth }: RequestLimits): unknown {
  let [values, groups] = [0, 0];
  function convert(value: unknown, depth: number): unknown {
    const isGroup = typeof value === "object" && value !== null;
    if ((isGroup ? ++groups : ++values) > maximumFields) throw limitExceeded("maximumFields", maximumFields);
    // Null becomes undefined. In a `where`, null would match rows with no value,
    // such as users with no reset token.
    if (!isGroup) return value ?? undefined;
    if (depth > maximumFieldDepth) throw limitExceeded("maximumFieldDepth", maximumFieldDepth);
    if (Array.isArray(value)) return value.map((item) => convert(item, depth + 1));
    const data = newRequestData();
    for (const name of Object.keys(value)) {
      if (!FORBIDDEN_NAMES.has(name)) setMember(data, name, convert(Reflect.get(value, name), depth + 1));
    }
    return data;
  }
  return convert(json, 0);
}
