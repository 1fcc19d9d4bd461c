import { pluralize, singularize } from "../support/text/inflection.ts";
import { lowerFirst, upperFirst } from "../support/text/names.ts";
import type { Route } from "./route.ts";

/**
 * Adds route name aliases that use a model's spelling. `resources("leaves")` guesses the singular `leaf`, as
 * in `editLeaf`; if the application has a model `Leave`, `editLeave` works too.
 */
export function withModelAliases(
  named: ReadonlyMap<string, readonly Route[]>,
  models: readonly string[],
): ReadonlyMap<string, readonly Route[]> {
  const all = new Map(named);
  for (const Model of models.map(upperFirst)) {
    const guess = singularize(pluralize(Model));
    if (guess === Model || models.includes(guess) || !/^\w+$/.test(guess)) continue;
    const word = new RegExp(`${guess}(?!\\p{Ll})`, "gu");
    for (const [name, routes] of Array.from(all)) {
      const alias = lowerFirst(upperFirst(name).replace(word, Model));
      if (alias !== lowerFirst(name) && !all.has(alias)) all.set(alias, routes);
    }
  }
  return all;
}
