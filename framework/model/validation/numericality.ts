import { compareDecimals } from "../../database/values/decimal.ts";
import { incorrectArguments } from "../../support/error.ts";
import { Problem } from "../values/problem.ts";
import { NOT_WHOLE, numberText, readNumber } from "../values/read-number.ts";
import type { NumericalityOptions } from "./rule-options.ts";
import type { Rule } from "./rule.ts";

/** For each bound: its option, its wording in the message, and the comparison results that pass. */
const BOUNDS = [
  ["greaterThan", "greater than", [1]],
  ["greaterThanOrEqualTo", "greater than or equal to", [0, 1]],
  ["lessThan", "less than", [-1]],
  ["lessThanOrEqualTo", "less than or equal to", [-1, 0]],
  ["equalTo", "equal to", [0]],
] as const;

const NOT_ODD = new Problem("[property] must be odd");
const NOT_EVEN = new Problem("[property] must be even");

/** The check of `validatesNumericalityOf`. It gives the first option that a value fails. */
export function numericalityCheck(options: NumericalityOptions): Rule["passes"] {
  const { onlyInteger, odd, even } = options;
  const bounds = BOUNDS.flatMap(([name, words, signs]) => {
    if (options[name] === undefined) return [];
    const bound = readNumber(options[name]);
    if (bound instanceof Problem) throw incorrectArguments(`\`${name}\` is not a number.`, "Give a number.");
    return [{ bound, signs, problem: new Problem(`[property] must be ${words} [${name}]`) }];
  });
  return ({ record, property, value }) => {
    const number = readNumber(value);
    if (number instanceof Problem) return number;
    if ((onlyInteger || odd || even) && number.scale > 0) return NOT_WHOLE;
    const isEven = number.units % 2n === 0n;
    if (isEven ? odd : even) return isEven ? NOT_ODD : NOT_EVEN;
    const failed = bounds.find(
      ({ bound, signs }) => !signs.some((sign) => sign === compareDecimals(number, bound)),
    );
    if (failed !== undefined) return failed.problem;
    // Normalises the text, since application code may pass it to `Number`, which rejects `−5` and `1 000`.
    if (typeof value === "string" && Number.isNaN(Number(value))) record[property] = numberText(value);
    return true;
  };
}
