import { Controller } from "../controller/controller.ts";
import { Model } from "../model/model.ts";
import type { Target } from "../plugins/define.ts";
import { functionsOf, type InstalledPlugin, TARGETS } from "../plugins/installed.ts";
import { isFallback } from "../support/utilities/define-methods.ts";
import { builtInHelpers } from "../view/built-in-helpers.ts";
import { importPath, quoted, union } from "./declaration-text.ts";

const BUILT_IN: Readonly<Record<Target, object>> = {
  view: builtInHelpers,
  controller: Controller.prototype,
  model: Model.prototype,
  modelClass: Model,
};

/**
 * The lines inside `declare module "ts-wheels"` that declare what plugins add to views,
 * controllers and models.
 */
export function pluginDeclarations(plugins: readonly InstalledPlugin[]): string[] {
  if (plugins.length === 0) return [];
  const members = (target: Target, keyword = ""): string[] =>
    plugins.flatMap((plugin) =>
      addedNames(plugin, target).map((name) => {
        const added = `(typeof import(${importPath(plugin.file)}))["default"]["$added"]`;
        return `  ${keyword ? `${keyword} ${name}` : quoted(name)}: ${added}[${quoted(target)}][${quoted(name)}];`;
      }),
    );
  const registry = plugins.map((plugin) => {
    const names = TARGETS.map((target) => `${target}: ${union(addedNames(plugin, target))}`);
    return `  ${quoted(plugin.definition.name)}: { ${names.join("; ")} };`;
  });
  const blocks = {
    "interface Plugins": registry,
    "interface Helpers<Props, Name>": members("view"),
    "interface Controller<Name>": members("controller"),
    "interface Model": members("model"),
    "namespace Model": members("modelClass", "const"),
  };
  return Object.entries(blocks).flatMap(([head, lines]) =>
    lines.length > 0 ? [`${head} {`, ...lines, "}"] : [],
  );
}

/**
 * An override keeps the built-in's type, so only new names are declared. A feature's name counts as new, since
 * the plugin may be older than the feature. Static methods are the exception: a namespace cannot redeclare one.
 */
function addedNames({ definition }: InstalledPlugin, target: Target): string[] {
  const builtIn = BUILT_IN[target];
  return Object.keys(functionsOf(definition, target)).filter(
    (name) => !(name in builtIn) || (target !== "modelClass" && isFallback(builtIn, name)),
  );
}
