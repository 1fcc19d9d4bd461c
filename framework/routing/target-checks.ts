import { incorrectArguments, type WheelsError } from "../support/error.ts";
import { pluralize } from "../support/text/inflection.ts";
import { lowerFirst } from "../support/text/names.ts";
import { isKeyed } from "./url-values.ts";

/** Refuses a record, a URL or a list that was passed in place of the options of `URLFor`. */
export function checkUrlOptions(given: unknown, caller: string): void {
  if (given === undefined || given === null) return;
  if (typeof given !== "object" || given instanceof URL || Array.isArray(given) || isRecord(given))
    throw notATarget(given, `\`${caller}\``);
}

/** Throws if a URL option that must be a string, such as `action` or `href`, is an object. */
export function checkTarget(given: unknown, option: string): void {
  if (typeof given === "object" && given !== null) throw notATarget(given, `The \`${option}\` option`);
}

/**
 * Throws if an attribute is a record, as in `<LinkTo to={product}>`, which would render `[object Object]`.
 */
export function checkAttributes(attributes: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(attributes))
    if (isRecord(value) && value.toString === Object.prototype.toString) checkTarget(value, name);
}

/** On an options object `key` is an own property; on a record it is an inherited method. */
function isRecord(value: unknown): value is object {
  return isKeyed(value) && !Object.hasOwn(value, "key");
}

function notATarget(given: unknown, receiver: string): WheelsError {
  if (isRecord(given)) {
    const name = lowerFirst(given.constructor.name) || "record";
    return incorrectArguments(
      `${receiver} was given a record, which does not say what page to go to.`,
      `Name the page, and pass the record as its key: \`{ controller: "${pluralize(name)}", action: "show", key: ${name} }\`.`,
    );
  }
  const what = given instanceof URL ? "a `URL` object" : Array.isArray(given) ? "a list" : kindOf(given);
  return incorrectArguments(
    `${receiver} was given ${what}.`,
    'Name the page, as in `{ action: "show", key: 7 }`. A ready-made URL goes, as text, in `redirectTo({ url })` or `<LinkTo href>`.',
  );
}

function kindOf(given: unknown): string {
  return typeof given === "object" ? "an object in place of text" : `a ${typeof given} in place of options`;
}
