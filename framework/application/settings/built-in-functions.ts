import { distance } from "fastest-levenshtein";
import { controllerArgumentDefaults } from "../../controller/application-context.ts";
import { modelArgumentDefaults } from "../../model/settings.ts";
import { findName } from "../../support/text/find-name.ts";
import { lazily } from "../../support/utilities/lazily.ts";
import { builtInHelpers } from "../../view/built-in-helpers.ts";
import type { Helper } from "../../view/helper/definition.ts";
import { functionNameOf } from "../../view/helper/helper-set.ts";
import { fromProviders } from "../providers.ts";
import { unknownFunction, unknownOption } from "./errors.ts";

/** A function whose defaults `set({ functionName })` can change. */
export interface BuiltInFunction extends FunctionDefaults {
  readonly name: string;
}

export interface FunctionDefaults {
  readonly defaults: object;
  /** Whether it takes options besides those in `defaults`, as helpers take HTML attributes. */
  readonly takesMore: boolean;
}

/** Built on first use, when every feature has been registered. */
const allFunctions = lazily((): Readonly<Record<string, FunctionDefaults>> => {
  const helpers: Readonly<Record<string, Helper>> = {
    ...builtInHelpers,
    ...fromProviders((each) => each.helpers),
  };
  return Object.fromEntries([
    ...Object.entries({ ...modelArgumentDefaults, ...controllerArgumentDefaults }).map(([name, defaults]) => [
      name,
      { defaults, takesMore: false },
    ]),
    ...Object.entries(fromProviders(({ argumentDefaults }) => argumentDefaults)),
    ...Object.entries(helpers)
      .filter(([, { optionsAt }]) => optionsAt !== undefined)
      .map(([name, { defaults = {} }]) => [functionNameOf(name), { defaults, takesMore: true }]),
  ]);
});

/** The function with this name, ignoring case. */
export function builtInFunction(given: unknown): BuiltInFunction {
  const functions = allFunctions();
  const name = findName(String(given), functions) ?? "";
  const found = functions[name];
  if (!found) throw unknownFunction(String(given), Object.keys(functions));
  return { name, ...found };
}

/** An option's name as its function spells it. */
export function optionOf({ name, defaults, takesMore }: BuiltInFunction, given: string): string {
  const known = findName(given, defaults);
  if (known !== undefined) return known;
  const options = Object.keys(defaults);
  if (takesMore && !options.some((option) => isTypoOf(given, option))) return given;
  throw unknownOption(name, given, options);
}

/** Stricter than `nearestName`, which would treat the attribute `min` as a typo for `link`. */
function isTypoOf(given: string, option: string): boolean {
  const [typed, meant] = [given.toLowerCase(), option.toLowerCase()];
  return meant.length > 5 && typed.slice(0, 2) === meant.slice(0, 2) && distance(typed, meant) <= 2;
}
