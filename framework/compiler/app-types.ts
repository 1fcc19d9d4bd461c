import { Directory } from "../controller/actions/directory.ts";
import type { InstalledPlugin } from "../plugins/installed.ts";
import type { Router } from "../routing/router.ts";
import { findFile, type CompiledCode } from "../support/code/compiled-code.ts";
import {
  classDeclarations,
  controllerDeclarations,
  sharedFields,
  viewDeclarations,
} from "./controller-types.ts";
import { importPath, quoted } from "./declaration-text.ts";
import { pluginDeclarations } from "./plugin-types.ts";
import { routeDeclarations } from "./route-types.ts";

/** The text of .wheels/app.d.ts: the names of the application's controllers, actions, views, routes and plugins. */
export function appDeclarations(
  compiledCode: CompiledCode,
  router: Router,
  plugins: readonly InstalledPlugin[] = [],
  featureLines: readonly string[] = [],
): string {
  const directory = new Directory(compiledCode);
  const views = [...directory.views];
  const pages = views.filter(([, file]) => compiledCode.isPage(file)).map(([path]) => path);
  const templates = views
    .filter(([, file]) => !compiledCode.isPage(file))
    .map(([path, file]) => `${quoted(path)}: DefaultOf<typeof import(${importPath(file)})>;`);
  const appConfig = findFile(compiledCode.files, "config/app");

  return [
    "// Written by `wheels types` from the files in app/. Do not edit.",
    'import "ts-wheels";',
    "",
    "type DefaultOf<Module> = Module extends { default: infer Default } ? Default : never;",
    "type SettingsOf<Module> = Module extends { settings: infer Own } ? Own : {};",
    `type BaseFields = ${sharedFields(directory)};`,
    `type OwnSettings = ${appConfig ? `SettingsOf<typeof import(${importPath(appConfig)})>` : "{}"};`,
    "",
    'declare module "ts-wheels" {',
    ...block("Controllers", controllerDeclarations(directory)),
    ...block("Views", viewDeclarations(directory, pages)),
    ...block("Templates", templates),
    ...block("Routes", routeDeclarations(router).split("\n")),
    "  interface SharedFields extends BaseFields {}",
    "  interface Settings extends OwnSettings {}",
    ...[...featureLines, ...pluginDeclarations(plugins)].map((line) => `  ${line}`),
    "}",
    "",
    ...classDeclarations(directory),
    "",
  ].join("\n");
}

function block(name: string, members: readonly string[]): string[] {
  return [`  interface ${name} {`, ...members.map((member) => `    ${member}`), "  }"];
}
