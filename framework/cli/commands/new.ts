import { readdirSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { Command } from "commander";
import { Project } from "../../application/loading/project.ts";
import { hyphenate, upperFirst } from "../../support/text/names.ts";
import { loadSourceCode } from "../current-project.ts";
import { folderNotEmpty, commandFailed } from "../errors.ts";
import { provideFramework } from "../framework-source.ts";
import { inWords } from "../generate/names.ts";
import { renderFolder } from "../generate/templates.ts";
import { writePlan } from "../generate/write.ts";
import { installPackages } from "../install.ts";
import { refreshAppTypes } from "../refresh-types.ts";
import { manifest } from "../running-package.ts";

interface Options {
  readonly framework?: string;
  readonly install: boolean;
  readonly force?: boolean;
}

export function addNewCommand(wheels: Command): void {
  wheels
    .command("new <folder>")
    .description("make an application, and install its packages")
    .option("--framework <spec>", "a tarball or git URL of ts-wheels (default: the copy that is running)")
    .option("--no-install", "leave `npm install` for later")
    .option("--force", "write into a folder that is not empty")
    .action(createApplication);
}

async function createApplication(
  folder: string,
  { framework, install, force = false }: Options,
): Promise<void> {
  const root = resolve(folder);
  const found = statSync(root, { throwIfNoEntry: false });
  const isFree =
    !found || (found.isDirectory() && (force || readdirSync(root).every((name) => name === ".git")));
  if (!isFree) throw folderNotEmpty(root);

  const source = provideFramework(root, framework);
  const files = renderFolder("application", {
    name: packageName(basename(root)),
    title: upperFirst(inWords(basename(root))) || "App",
    framework: source,
    engines: manifest.engines,
    versions: { ...manifest.dependencies, ...manifest.devDependencies },
  });
  writePlan(root, { files }, force);
  await refreshAppTypes(await loadSourceCode(new Project(root, {})));

  if (install) {
    console.log("\nInstalling packages.");
    if (!installPackages(root, source.startsWith("file:"))) {
      throw commandFailed("npm install", `The application is in ${root}. Run \`npm install\` there.`);
    }
  }
  const steps = [
    `cd ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}`,
    ...(install ? [] : ["npm install"]),
    "npx wheels generate scaffold post title:string body:text",
    "npm start",
  ];
  console.log(`\nNext:\n  ${steps.join("\n  ")}`);
}

/** `Zoë's Shop` → `zoe-s-shop` */
function packageName(folder: string): string {
  const unaccented = hyphenate(folder).normalize("NFKD").replace(/\p{M}/gu, "");
  return unaccented.match(/[a-z\d]+/g)?.join("-") ?? "app";
}
