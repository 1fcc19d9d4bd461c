import { messageOf } from "../../support/error.ts";
import { isRequestData, newRequestData } from "../../support/request-data.ts";
import { malformedBody, paramTooDeep } from "../errors.ts";
import { FORBIDDEN_NAMES, MAXIMUM_DEPTH, type RequestData } from "./nest.ts";

/** Reads a JSON body. An object's members become params; any other value becomes `params._json`. */
export function parseJson(text: string): RequestData {
  if (text.trim() === "") return newRequestData();
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw malformedBody(`it is not valid JSON (${messageOf(error)})`);
  }
  const data = asRequestData(parsed, 0);
  return isRequestData(data) ? data : Object.assign(newRequestData(), { _json: data });
}

function asRequestData(value: unknown, depth: number): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (depth > MAXIMUM_DEPTH) throw paramTooDeep("the JSON body", MAXIMUM_DEPTH);
  if (Array.isArray(value)) return value.map((item) => asRequestData(item, depth + 1));
  const data = newRequestData();
  for (const [name, member] of Object.entries(value)) {
    if (!FORBIDDEN_NAMES.has(name)) data[name] = asRequestData(member, depth + 1);
  }
  return data;
}
