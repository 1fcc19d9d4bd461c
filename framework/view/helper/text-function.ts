import { withDefaults } from "../../support/utilities/defaults.ts";
import type { Helper } from "./definition.ts";
import { currentHelpers } from "./helper-set.ts";

/** A text function is its own definition, so that it is both imported and put among a view's helpers. */
type Defined<Signature, Options> = Signature & { readonly helper: Helper<Options> };

/** Defines a function that needs no page. Within an application, its calls go through that one's helpers. */
export function textFunction<Args extends unknown[], Result>(
  name: string,
  run: (...args: Args) => Result,
): Defined<(...args: Args) => Result, unknown> {
  // The compiler checked the arguments where the function was called, and an override keeps its signature.
  const helper: Helper = { call: (_, args) => run(...(args as Args)) };
  const imported = (...args: Args): Result => {
    const helpers = currentHelpers.get();
    return helpers ? (helpers.call(name, args) as Result) : run(...args);
  };
  return Object.assign(imported, { helper });
}

/** The same for one that takes options last. `run` gets them first, laid over `defaults`. */
export function textFunctionWithOptions<Options extends object, Args extends unknown[], Result>(
  name: string,
  defaults: Options,
  run: (options: Options, ...args: Args) => Result,
): Defined<(...args: [...Args, options?: Optional<Options>]) => Result, Options> {
  const optionsAt = run.length - 1;
  const defined = textFunction(name, (...args: unknown[]) =>
    run(withDefaults(defaults, args[optionsAt]), ...(args.slice(0, optionsAt) as Args)),
  );
  return Object.assign(defined, { helper: { ...defined.helper, optionsAt, defaults } });
}

type Optional<Options> = { readonly [Name in keyof Options]?: Options[Name] | undefined };

/** The definitions behind a module of text functions. */
export function definitionsOf<Functions extends Record<keyof Functions, { readonly helper: Helper }>>(
  functions: Functions,
): { [Name in keyof Functions]: Functions[Name]["helper"] };
export function definitionsOf(
  functions: Record<string, { readonly helper: Helper }>,
): Record<string, Helper> {
  return Object.fromEntries(Object.entries(functions).map(([name, { helper }]) => [name, helper]));
}
