import { withDefaults } from "../../support/utilities/defaults.ts";
import type { Helper } from "./definition.ts";
import { currentHelpers } from "./helper-set.ts";

/** A text function carries its helper definition, so it works both as an import and as a view helper. */
type Defined<Signature, Options> = Signature & { readonly helper: Helper<Options> };

/** Defines a text function, which needs no page. Inside an application, its defaults and plugins apply. */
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

/** {@link textFunction} with options as the last argument. `run` gets them first, merged over `defaults`. */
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
