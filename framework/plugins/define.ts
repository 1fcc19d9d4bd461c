import type { ComponentChildren } from "preact";
import type { Controller } from "../controller/controller.ts";
import type { HandlerEvents } from "../controller/handler-events.ts";
import type { Model } from "../model/model.ts";
import type { ControllerName } from "../routing/registry.ts";
import type { Environment } from "../support/environments.ts";
import type { Subscribers } from "../support/instrumentation.ts";
import type { Helpers } from "../view/helpers.ts";

/** The application's plugins by name, each with the names that it adds to each target. `wheels types` fills it in. */
export interface Plugins {}

/** Where a plugin's functions can go, and what `this` is there. */
interface Hosts {
  view: Helpers<{}, ControllerName>;
  controller: Controller<ControllerName>;
  model: Model;
  modelClass: typeof Model;
}

export type Target = keyof Hosts;

type AddedTo<Where extends Target> =
  Plugins[keyof Plugins] extends Record<Where, infer Names> ? Names : never;

/** A host without what plugins add. Their types come from the plugins, which so cannot be checked against them. */
type Core<Where extends Target> = [keyof Plugins] extends [never]
  ? Hosts[Where]
  : Omit<Hosts[Where], AddedTo<Where> & string>;

/** A text function carries its definition, which its replacement need not. */
type Signature<Member> = Member extends { helper: unknown } & ((...args: infer Args) => infer Result)
  ? (...args: Args) => Result
  : Member;

type Replacements<ApplicationContext> = {
  readonly [
    Name in Exclude<keyof ApplicationContext, keyof typeof Object.prototype | keyof Function>
  ]?: Signature<ApplicationContext[Name]>;
};

/** One target's functions. One that has a built-in's name must keep its signature. */
type Mixin<Where extends Target, Own> = Own &
  Readonly<Record<string, unknown>> &
  Replacements<Core<Where>> &
  ThisType<Hosts[Where] & { readonly core: Core<Where> }>;

/** What a plugin says of itself. */
interface PluginDetails {
  /** Its name, as in its zip file's. */
  readonly name: string;
  /** The exact versions of the framework that it was made for. Left out, it fits all. */
  readonly version?: readonly string[];
  /** The names of the plugins that it needs. */
  readonly dependency?: readonly string[];
  /** The environments in which it adds anything. Default: all. */
  readonly environment?: readonly Environment[];
  /** Handlers that run before the application's own. */
  readonly events?: Partial<HandlerEvents>;
  /** Functions that are told of each request, query, render and so on as it ends, with its timing and any error. */
  readonly instrumentation?: Subscribers;
  /** Its page, which the debug footer links to. `this` holds the helpers and `params`. It may be `async`. */
  readonly page?: () => ComponentChildren;
}

export type Functions = Readonly<Record<string, (this: never, ...args: never[]) => unknown>>;

/** A plugin as the framework reads it. */
export interface PluginDefinition extends PluginDetails {
  readonly mixin?: Readonly<Partial<Record<Target | "global", Functions>>>;
}

/** A plugin. Its type parameter carries its functions to the application's declarations. */
export class Plugin<Added = unknown> {
  declare readonly $added: Added;

  constructor(readonly definition: PluginDefinition) {}
}

/**
 * Defines a plugin, as the default export of its index file. A function that has a built-in's name replaces
 * that one, and reaches it through `this.core`.
 *
 * @example
 * export default plugin({
 *   name: "Loud",
 *   mixin: { view: { capitalize(text) { return `${this.core.capitalize(text)}!`; } } },
 * });
 */
export function plugin<Global = {}, View = {}, Controllers = {}, Models = {}, ModelClasses = {}>(
  definition: PluginDetails & {
    // The `ThisType` below is for `page`, and would reach the handlers too.
    readonly events?: ThisType<Partial<HandlerEvents>>;
    readonly instrumentation?: ThisType<Subscribers>;
  } & ThisType<Hosts["view"]> & {
      /** Its functions, by where they go. */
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
