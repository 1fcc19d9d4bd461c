import { listOf } from "../../support/utilities/lists.ts";
import { isRequestData } from "../../support/request-data.ts";
import type { ValueType, VerificationOptions } from "../actions/declarations.ts";
import type { ActionContext } from "../action-context.ts";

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
  return (
    day !== undefined && !Number.isNaN(Date.parse(text)) && new Date(day).toJSON()?.startsWith(day) === true
  );
}

/** Whether a request meets every requirement of a verification. */
export function passes(
  verification: VerificationOptions,
  { requestContext, params }: ActionContext,
): boolean {
  const { post, get, ajax, paramsTypes } = verification;
  const types = listOf(paramsTypes);
  const hasParam = (name: string, position: number): boolean => {
    const type = types[position];
    return params[name] !== undefined && (type === undefined || TYPE_CHECKS[type](params[name]));
  };
  return (
    (post === undefined || post === requestContext.isPost) &&
    (get === undefined || get === requestContext.isGet) &&
    (ajax === undefined || ajax === requestContext.isAjax) &&
    listOf(verification.params).every(hasParam) &&
    listOf(verification.session).every((name) => requestContext.session[name] !== undefined) &&
    listOf(verification.cookie).every((name) => requestContext.cookies.get(name) !== undefined)
  );
}
