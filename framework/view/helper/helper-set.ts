import { withDefaults } from "../../support/utilities/defaults.ts";
import { lowerFirst } from "../../support/text/names.ts";
import { ScopeSlot } from "../../support/scope.ts";
import type { Params } from "../request.ts";
import { View } from "../view.ts";
import type { Helper } from "./definition.ts";
import { traced } from "./origins.ts";

/**
 * Helpers that plugins add or replace, by the name that views use. Each runs with the view's helpers as
 * `this`, and `this.core` holds the built-in ones.
 */
export type HelperOverrides = Readonly<Record<string, (this: never, ...args: never[]) => unknown>>;

/** The helper defaults that an application has overridden, by function name. */
export type ChangedDefaults = Readonly<Record<string, object | undefined>>;

type Call = ((view: View, args: unknown[]) => unknown) & Pick<Helper, "shortcut">;

/** The current application's helpers, for text functions that are imported directly. */
export const currentHelpers = new ScopeSlot<HelperSet>();

/** A helper's `functionName` in `set`: `textField` for `TextField`, but `URLFor` unchanged. */
export function functionNameOf(helperName: string): string {
  return /^[A-Z]{2}/.test(helperName) ? helperName : lowerFirst(helperName);
}

/** One application's helpers. Every call passes through here, and gets its argument defaults and overrides. */
export class HelperSet {
  readonly #calls: ReadonlyMap<string, Call>;
  readonly #overrides: HelperOverrides;
  /** The helpers object for a view. It makes each helper only when that one is read. */
  readonly bind: (view: View) => object;

  constructor(
    builtIn: Readonly<Record<string, Helper>>,
    changed: ChangedDefaults,
    overrides: HelperOverrides,
  ) {
    const prepare = (name: string, helper: Helper) => applyingDefaults(helper, changed[functionNameOf(name)]);
    const core = new Map(Object.entries(builtIn).map(([name, helper]) => [name, prepare(name, helper)]));
    const bindCore = binder(core, {});

    const calls = new Map(core);
    for (const [name, override] of Object.entries(overrides)) {
      const call: Helper["call"] = (view, args) =>
        Reflect.apply(override, Object.assign(this.bind(view), { core: bindCore(view) }), args);
      const isNewComponent = !core.has(name) && /^[A-Z]/.test(name);
      calls.set(name, isNewComponent ? prepare(name, { optionsAt: 0, call }) : call);
    }
    this.#calls = calls;
    this.#overrides = overrides;
    this.bind = binder(calls, overrides);
  }

  /** Whether a plugin has replaced this helper. */
  isReplaced(name: string): boolean {
    return this.#overrides[name] !== undefined;
  }

  /** Calls a helper by name, by default from outside any page. */
  call(name: string, args: unknown[], view: View = View.outside): unknown {
    return this.#calls.get(name)?.(view, args);
  }
}

function applyingDefaults(helper: Helper, changed: object | undefined): Call {
  const { optionsAt, checkOptions } = helper;
  if (optionsAt === undefined) return (view, args) => helper.call(view, args);
  const defaults = withDefaults(helper.defaults ?? {}, changed);
  const hasNone = Object.keys(defaults).length === 0;
  const call: Call = (view, args) => {
    checkOptions?.(args[optionsAt]);
    args[optionsAt] = hasNone ? (args[optionsAt] ?? defaults) : withDefaults(defaults, args[optionsAt]);
    return helper.call(view, args);
  };
  const { shortcut } = helper;
  if (shortcut)
    call.shortcut = hasNone ? shortcut : (view, options) => shortcut(view, withDefaults(defaults, options));
  return call;
}

function binder(calls: ReadonlyMap<string, Call>, overrides: HelperOverrides): (view: View) => object {
  class BoundHelpers {
    readonly #view: View;

    constructor(view: View) {
      this.#view = view;
    }

    get params(): Params {
      return this.#view.request.params;
    }

    static {
      for (const [name, call] of calls) {
        const { shortcut } = call;
        const isBuiltIn = !Object.hasOwn(overrides, name);
        Object.defineProperty(this.prototype, name, {
          get(this: BoundHelpers) {
            const plain = (...args: unknown[]) => call(this.#view, args);
            const bound: typeof plain & { isSelfContained?: boolean } = this.#view.isDeveloping
              ? traced(plain)
              : plain;
            bound.isSelfContained = isBuiltIn;
            // Not `bound.shortcut = () => …`: V8 allocates such a closure in old space, which keeps its
            // request in memory longer.
            return shortcut
              ? Object.assign(bound, { shortcut: shortcut.bind(undefined, this.#view) })
              : bound;
          },
        });
      }
    }
  }
  return (view) => new BoundHelpers(view);
}
