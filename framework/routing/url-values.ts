import { isList } from "../support/utilities/lists.ts";
import { unusableValue } from "./errors.ts";

/** A value for a URL as text. Undefined when there is none, as for a model that is not yet saved. */
export function textOf(value: unknown, name: string): string | undefined {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean")
    return String(value);
  if (value === undefined || value === null) return undefined;
  if (value instanceof Date) return value.toISOString();
  if (isKeyed(value)) return textOf(value.key(), name);
  if (isList(value)) return value.map((part) => textOf(part, name)).join();
  throw unusableValue(name);
}

/** The name and text of each field of the `params` option. */
export function queryFields(params: object | string): [name: string, text: string][] {
  if (typeof params !== "string")
    return Object.entries(params).flatMap(([name, value]) => fields(name, value));
  return params
    .split("&")
    .filter(Boolean)
    .map((field) => {
      const [name = "", ...text] = field.split("=");
      return [name, text.join("=")];
    });
}

function fields(name: string, value: unknown): [string, string][] {
  if (!isNested(value)) {
    const text = textOf(value, name);
    return text === undefined ? [] : [[name, text]];
  }
  // `a[][b]` would not say which fields belong together, so a list of nested values is numbered.
  if (isList(value) && !value.some(isNested)) return value.flatMap((item) => fields(`${name}[]`, item));
  return Object.entries(value).flatMap(([inner, item]) => fields(`${name}[${inner}]`, item));
}

export function isKeyed(value: unknown): value is { key(): unknown } {
  return typeof value === "object" && value !== null && "key" in value && typeof value.key === "function";
}

function isNested(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(value instanceof Date) && !isKeyed(value);
}
