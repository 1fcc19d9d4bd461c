import { listOf } from "../support/lists.ts";
import { isRequestData } from "../support/request-data.ts";
import type { ValueType, VerificationOptions } from "./declarations.ts";
import type { Exchange } from "./exchange.ts";

const matches =
  (pattern: RegExp) =>
  (value: unknown): boolean =>
    ["string", "number", "boolean"].includes(typeof value) && pattern.test(String(value).trim());

const TYPE_CHECKS: Readonly<Record<ValueType, (value: unknown) => boolean>> = {
  string: (value) => typeof value === "string",
  integer: matches(/^[+-]?\d+$/),
  numeric: matches(/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i),
  boolean: matches(/^(true|false|yes|no|on|off|1|0)$/i),
  date: (value) => typeof value === "string" && isRealDate(value.trim()),
  email: matches(/^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/),
  uuid: matches(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i),
  array: Array.isArray,
  struct: isRequestData,
};

function isRealDate(text: string): boolean {
  const day = /^\d{4}-\d\d-\d\d/.exec(text)?.[0];
  // Date.parse rolls 31 February over into March, which the comparison catches.
  return day !== undefined && !Number.isNaN(Date.parse(text)) && new Date(day).toISOString().startsWith(day);
}

/** Whether a request has all that a verification demands. */
export function passes(verification: VerificationOptions, { visit, params }: Exchange): boolean {
  const { post, get, ajax, paramsTypes } = verification;
  const types = listOf(paramsTypes);
  const hasParam = (name: string, position: number): boolean => {
    const type = types[position];
    return params[name] !== undefined && (type === undefined || TYPE_CHECKS[type](params[name]));
  };
  return (
    (post === undefined || post === visit.isPost) &&
    (get === undefined || get === visit.isGet) &&
    (ajax === undefined || ajax === visit.isAjax) &&
    listOf(verification.params).every(hasParam) &&
    listOf(verification.session).every((name) => visit.session[name] !== undefined) &&
    listOf(verification.cookie).every((name) => visit.cookies.get(name) !== undefined)
  );
}
