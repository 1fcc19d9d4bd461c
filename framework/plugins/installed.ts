import { ENVIRONMENTS, isEnvironment } from "../support/environments.ts";
import { suggestName } from "../support/text/nearest-name.ts";
import { type Exports, filesUnder, type CompiledCode } from "../support/code/compiled-code.ts";
import { ScopeSlot } from "../support/scope.ts";
import { version } from "../support/packages/version.ts";
import { type Functions, Plugin, type PluginDefinition, type Target } from "./define.ts";
import { notAPlugin, pluginsConflict, wrongDefinition } from "./errors.ts";
import { RECEIPT_FILE } from "./layout.ts";

export const TARGETS = ["view", "controller", "model", "modelClass"] as const satisfies Target[];

export interface InstalledPlugin {
  readonly definition: PluginDefinition;
  /** The path of its index file, relative to app/. */
  readonly file: string;
  /** The zip file, package or folder that it came from. */
  readonly origin: string;
  /** False in an environment that it does not list. */
  readonly isActive: boolean;
}

interface PluginSettings {
  readonly environment: string;
  readonly loadIncompatiblePlugins: boolean;
}

export const currentPlugins = new ScopeSlot<InstalledPlugins>();

/** The names of the plugins that the application has loaded. */
export function pluginNames(): string[] {
  return [...(currentPlugins.get()?.names ?? [])];
}

/** The plugins in the folders of app/plugins. */
export class InstalledPlugins {
  readonly all: InstalledPlugin[] = [];
  /** For the developer: plugins made for another version, and missing dependencies. */
  readonly warnings: string[] = [];

  constructor(compiledCode: CompiledCode, load: (file: string) => Exports, settings: PluginSettings) {
    for (const [path, file] of filesUnder(compiledCode, "plugins")) {
      const [, folder] = /^([^/]+)\/index$/.exec(path) ?? [];
      if (folder === undefined) continue;
      const exported = load(file).default;
      if (!(exported instanceof Plugin)) throw notAPlugin(file);
      const receipt = `plugins/${folder}/${RECEIPT_FILE}`;
      const origin = compiledCode.files.has(receipt) ? String(load(receipt).origin) : `app/plugins/${folder}`;
      this.#add(checked(exported.definition, file), { file, origin }, settings);
    }
    for (const { definition } of this.all) {
      const missing = definition.dependency?.filter((name) => !this.named(name)) ?? [];
      for (const name of missing)
        this.warnings.push(`The ${definition.name} plugin needs the ${name} plugin, which is not installed.`);
    }
  }

  get names(): string[] {
    return this.all.map(({ definition }) => definition.name);
  }

  /** The plugins that add to the application in its environment. */
  get active(): PluginDefinition[] {
    return this.all.filter(({ isActive }) => isActive).map(({ definition }) => definition);
  }

  named(name: string): InstalledPlugin | undefined {
    return this.all.find(({ definition }) => definition.name.toLowerCase() === name.toLowerCase());
  }

  /** The functions that the active plugins add to or replace in a target. */
  functionsFor(target: Target): Functions {
    return Object.assign({}, ...this.active.map((definition) => functionsOf(definition, target)));
  }

  #add(
    definition: PluginDefinition,
    source: { file: string; origin: string },
    settings: PluginSettings,
  ): void {
    const { name, version: madeFor, environment } = definition;
    if (madeFor && !madeFor.includes(version)) {
      const outcome = settings.loadIncompatiblePlugins ? "may not work" : "was not loaded";
      this.warnings.push(
        `The ${name} plugin ${outcome}: it is for Wheels ${madeFor.join(", ")}, and this is ${version}.`,
      );
      if (!settings.loadIncompatiblePlugins) return;
    }
    for (const earlier of this.all) {
      const shared =
        earlier === this.named(name)
          ? name
          : namesIn(definition).find((each) => namesIn(earlier.definition).includes(each));
      if (shared !== undefined) throw pluginsConflict(name, earlier.definition.name, shared);
    }
    const isActive = environment?.some((each) => each === settings.environment) ?? true;
    this.all.push({ definition, isActive, ...source });
  }
}

export function functionsOf({ mixin }: PluginDefinition, target: Target): Functions {
  return { ...mixin?.global, ...mixin?.[target] };
}

function namesIn({ mixin = {} }: PluginDefinition): string[] {
  return Object.values(mixin).flatMap((functions) => Object.keys(functions));
}

/** Validates a definition at run time, since a plugin may be plain JavaScript. */
function checked(definition: PluginDefinition, file: string): PluginDefinition {
  const { name, mixin = {}, environment = [] } = definition;
  if (typeof name !== "string" || name === "") throw notAPlugin(file);
  for (const option of ["version", "dependency", "environment"] as const) {
    if (!Array.isArray(definition[option] ?? []))
      throw wrongDefinition(name, `has a wrong \`${option}\``, "Make it an array.");
  }
  for (const each of environment) {
    if (!isEnvironment(each))
      throw wrongDefinition(
        name,
        `names the environment \`${String(each)}\``,
        suggestName(each, ENVIRONMENTS),
      );
  }
  for (const [kind, subscriber] of Object.entries(definition.instrumentation ?? {})) {
    if (typeof subscriber !== "function")
      throw wrongDefinition(name, `has a wrong \`instrumentation.${kind}\``, "Make it a function.");
  }
  const targets = ["global", ...TARGETS];
  for (const [target, functions] of Object.entries(mixin)) {
    if (!targets.includes(target))
      throw wrongDefinition(name, `mixes into \`${target}\``, suggestName(target, targets));
    for (const [key, value] of Object.entries(functions)) {
      const isReserved = ["core", "init", "constructor"].includes(key);
      if (isReserved || typeof value !== "function")
        throw wrongDefinition(
          name,
          `cannot add \`${key}\``,
          isReserved ? "Give it another name." : "Make it a function.",
        );
    }
  }
  return definition;
}
