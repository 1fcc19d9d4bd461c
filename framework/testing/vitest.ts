import { isAbsolute, join, sep } from "node:path";
import { transform } from "../compiler/compile.ts";
import { stampOf } from "../compiler/source-scan.ts";
import { Tsconfig } from "../compiler/tsconfig.ts";
import { needsCompiling } from "../support/code/compiled-code.ts";
import { aliasTargets, pathFromApp, resolveImport } from "../support/code/resolve-import.ts";

/** The hooks of a Vite plugin that {@link wheelsPlugin} uses. */
export interface WheelsVitestPlugin {
  readonly name: string;
  readonly enforce: "pre";
  configResolved(config: { readonly root: string }): void;
  resolveId(specifier: string, importer: string | undefined): string | undefined;
  transform(source: string, id: string): { code: string; map: string } | undefined;
}

/**
 * Makes Vitest resolve and compile TypeScript as the application does, with its `paths` and decorators.
 *
 * @example
 * // vitest.config.ts
 * export default defineConfig({ plugins: [wheelsPlugin()] });
 */
export function wheelsPlugin(): WheelsVitestPlugin {
  let project: { appFolder: string; tsconfig: Tsconfig } | undefined;
  return {
    name: "wheels",
    enforce: "pre",
    configResolved({ root }) {
      const appFolder = join(root, "app");
      project = { appFolder, tsconfig: new Tsconfig(appFolder) };
    },
    resolveId(specifier, importer) {
      if (!project || !isOwn(importer) || specifier.startsWith(".") || isAbsolute(specifier))
        return undefined;
      const { appFolder, tsconfig } = project;
      // Skip declaration files: an alias to one only supplies a package's types.
      const files = {
        has: (file: string) => !/\.d\.[cm]?ts$/.test(file) && stampOf(join(appFolder, file)) !== undefined,
      };
      const context = { appFolder, aliases: tsconfig.aliases, files };
      const file = resolveImport(context, specifier, pathFromApp(appFolder, importer))?.file;
      const path = file && join(appFolder, file).replaceAll(sep, "/");
      // Packages are left to Vitest, whose own aliases and conditions apply to them.
      return isOwn(path) && (needsCompiling(path) || aliasTargets(tsconfig.aliases, specifier).length > 0)
        ? path
        : undefined;
    },
    transform(source, id) {
      if (!project || !isOwn(id) || !needsCompiling(id)) return undefined;
      return transform(source, id, project.tsconfig.options, {});
    },
  };
}

function isOwn(path: string | undefined): path is string {
  return path !== undefined && isAbsolute(path) && !path.includes("/node_modules/");
}
