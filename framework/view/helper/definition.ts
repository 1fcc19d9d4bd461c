import type { ComponentChildren } from "preact";
import type { View } from "../view.ts";

/** A built-in helper, before an application's argument defaults and plugins are applied to it. */
export interface Helper<Options = unknown> {
  /** Which argument holds the options, if any does. */
  readonly optionsAt?: number;
  readonly defaults?: Partial<Options>;
  /** Validates the caller's original options, before they are copied and merged with the defaults. */
  readonly checkOptions?: (given: unknown) => void;
  readonly call: (view: View, args: readonly unknown[]) => unknown;
  /**
   * A fast path that returns the HTML directly, or undefined to render normally. Only for simple output that
   * does not depend on rendering order.
   */
  shortcut?(this: void, view: View, options: Options): string | undefined;
}

/** The definitions of the helpers that an interface declares. */
export type Definitions<Declared> = { readonly [Name in keyof Declared]: Helper };

/** Options as a helper receives them: those with a default are always there. */
export type Filled<Options, Defaults> = Options & {
  readonly [Name in keyof Defaults & keyof Options]-?: Exclude<Options[Name], undefined>;
};

/** Defines a helper whose only argument is its options, usually a component. */
export function component<Options, Defaults extends Partial<Options> = {}>(
  defaults: Defaults,
  render: (options: Filled<Options, Defaults>, view: View) => ComponentChildren,
): Helper<Options> {
  // The compiler checked the options where the helper was used.
  return { optionsAt: 0, defaults, call: (view, args) => render(args[0] as Filled<Options, Defaults>, view) };
}

/** Defines a function that needs the page or the request. With `defaults`, its last argument is its options. */
export function viewFunction<Args extends unknown[], Options = unknown>(
  run: (view: View, ...args: Args) => unknown,
  defaults?: Options & object,
): Helper<Options> {
  // The compiler checked the arguments where the helper was used.
  const call: Helper["call"] = (view, args) => run(view, ...(args as Args));
  return defaults ? { optionsAt: run.length - 2, defaults, call } : { call };
}
