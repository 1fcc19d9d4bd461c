import type { ComponentChildren } from "preact";
import type { Controller, FeatureController } from "../controller/controller.ts";
import type { HandlerEvents } from "../controller/handler-events.ts";
import type { FeatureModel, Model } from "../model/model.ts";
import type { ControllerName } from "../routing/registry.ts";
import type { Environment } from "../support/environments.ts";
import type { Subscribers } from "../support/instrumentation.ts";
import type { FeatureHelpers, Helpers } from "../view/helpers.ts";

/** The application's plugins by name, each with the names that it adds to each target. `wheels types` fills it in. */
export interface Plugins {}

/** The targets that a plugin can add functions to, and the type of `this` in each. */
interface Hosts {
  view: Helpers<{}, ControllerName>;
  controller: Controller<ControllerName>;
  model: Model;
  modelClass: typeof Model;
}

/** What the features add to each target. */
interface Features {
  view: FeatureHelpers<{}, ControllerName>;
  controller: FeatureController<ControllerName>;
  model: FeatureModel;
  modelClass: {};
}

export type Target = keyof Hosts;

type AddedTo<Where extends Target> =
  Plugins[keyof Plugins] extends Record<Where, infer Names> ? Names : never;

/**
 * A target's type without plugin additions. Those are inferred from the plugins, so checking a plugin against
 * them would be circular.
 */
type Core<Where extends Target> = [keyof Plugins] extends [never]
  ? Hosts[Where]
  : Omit<Hosts[Where], AddedTo<Where> & string>;

/** The type of `this.core`. It has a feature's function even if a plugin has taken that name. */
type Originals<Where extends Target> = Core<Where> & Omit<Features[Where], keyof Core<Where>>;

/** Strips a text function's `helper` property, which a plugin's replacement need not have. */
type Signature<Member> = Member extends { helper: unknown } & ((...args: infer Args) => infer Result)
  ? (...args: Args) => Result
  : Member;

type Replacements<Host> = {
  readonly [Name in Exclude<keyof Host, keyof typeof Object.prototype | keyof Function>]?: Signature<
    Host[Name]
  >;
};

/** A plugin's functions for one target. One that replaces a built-in must keep its signature. */
type Mixin<Where extends Target, Own> = Own &
  Readonly<Record<string, unknown>> &
  Replacements<Core<Where>> &
  ThisType<Hosts[Where] & { readonly core: Originals<Where> }>;

/** A plugin's options, other than `mixin`. */
interface PluginDetails {
  /** The plugin's name, as in its zip file's name. */
  readonly name: string;
  /** The exact framework versions that the plugin supports. Default: all. */
  readonly version?: readonly string[];
  /** The names of the plugins that it needs. */
  readonly dependency?: readonly string[];
  /** The environments in which the plugin is active. Default: all. */
  readonly environment?: readonly Environment[];
  /** Handlers that run before the application's own. */
  readonly events?: Partial<HandlerEvents>;
  /** Functions that are told of each request, query, render and so on as it ends, with its timing and any error. */
  readonly instrumentation?: Subscribers;
  /**
   * The plugin's own page, linked from the debug footer. `this` holds the helpers and `params`.
   * It may be `async`.
   */
  readonly page?: () => ComponentChildren;
}

export type Functions = Readonly<Record<string, (this: never, ...args: never[]) => unknown>>;

/** A plugin as the framework reads it. */
export interface PluginDefinition extends PluginDetails {
  readonly mixin?: Readonly<Partial<Record<Target | "global", Functions>>>;
}

/** A plugin. `Added` holds its functions' types, for the application's generated declarations. */
export class Plugin<Added = unknown> {
  declare readonly $added: Added;

  constructor(readonly definition: PluginDefinition) {}
}

/**
 * Defines a plugin, as the default export of its index file. A function named like a built-in replaces it,
 * and can call the original through `this.core`.
 *
 * @example
 * export default plugin({
 *   name: "Loud",
 *   mixin: { view: { capitalize(text) { return `${this.core.capitalize(text)}!`; } } },
 * });
 */
export function plugin<Global = {}, View = {}, Controllers = {}, Models = {}, ModelClasses = {}>(
  definition: PluginDetails & {
    // Stops the `ThisType` below, which is meant for `page`, from applying to the event handlers.
    readonly events?: ThisType<Partial<HandlerEvents>>;
    readonly instrumentation?: ThisType<Subscribers>;
  } & ThisType<Hosts["view"]> & {
      /** The functions that the plugin adds or replaces, by target. */
      readonly mixin?: {
        /** For views, controllers, records and model classes alike. */
        readonly global?: Global & ThisType<void>;
        /** Helpers. One whose name is capitalised is a component. */
        readonly view?: Mixin<"view", View>;
        /** Methods of every controller. None is an action. */
        readonly controller?: Mixin<"controller", Controllers>;
        /** Methods of every record. */
        readonly model?: Mixin<"model", Models>;
        /** Static methods of every model, which `init` can call too. */
        readonly modelClass?: Mixin<"modelClass", ModelClasses>;
      };
    },
): Plugin<{
  view: Global & View;
  controller: Global & Controllers;
  model: Global & Models;
  modelClass: Global & ModelClasses;
}>;
export function plugin(definition: PluginDetails): Plugin {
  return new Plugin(definition);
}
