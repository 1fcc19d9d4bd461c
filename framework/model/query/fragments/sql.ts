import { incorrectArguments } from "../../../support/error.ts";
import { type Token, tokenize } from "./tokens.ts";

/** SQL that was written in code, with its values kept apart. Make one with {@link sql}. */
export class Sql {
  /** A type-only brand, so that a plain object is not accepted as `Sql`. */
  declare readonly "~sql": true;

  constructor(
    readonly tokens: readonly Token[],
    readonly values: readonly unknown[],
  ) {}
}

const tokenized = new WeakMap<TemplateStringsArray, readonly Token[]>();

/**
 * Raw SQL that uses a model's property names, for `where`, `order` and the values of `updateAll`. Each `${…}` is a
 * bound parameter, so it is safe from SQL injection.
 *
 * @example
 * await User.findAll({ where: sql`age > ${age} AND city LIKE ${pattern}` });
 */
export function sql(strings: TemplateStringsArray, ...values: readonly unknown[]): Sql {
  let tokens = tokenized.get(strings);
  if (tokens === undefined) {
    if (!Array.isArray(strings) || !Object.hasOwn(strings, "raw")) {
      throw incorrectArguments("`sql` was called as a function.", "Use it as a tag: sql`age > ${age}`.");
    }
    tokenized.set(strings, (tokens = tokenize(strings)));
  }
  return new Sql(tokens, values);
}
