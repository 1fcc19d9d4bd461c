import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { lazily } from "../support/utilities/lazily.ts";
import { misnamedZip, refusedPlugin } from "./errors.ts";
import { type Contents, readZip } from "./zip.ts";

/** A zip file or an installed package that holds a plugin. */
export interface PluginSource {
  /** The folder of app/plugins that it is unpacked to. */
  readonly folder: string;
  readonly version: string;
  readonly origin: string;
  read(): Contents;
}

const NAME = /^[a-z]\w*$/i;
const byNumbers = lazily(() => new Intl.Collator("en", { numeric: true }));

/** The highest version of each plugin, by folder. A zip wins a tie with a package. */
export function findSources(root: string, pluginsFolder: string): Map<string, PluginSource> {
  const all = [...packagesOf(root), ...zipsIn(pluginsFolder)];
  const lowestFirst = all.sort((a, b) => byNumbers().compare(a.version, b.version));
  return new Map(lowestFirst.map((source) => [source.folder, source]));
}

function zipsIn(folder: string): PluginSource[] {
  const files = existsSync(folder) ? readdirSync(folder).filter((file) => /^[^.].*\.zip$/i.test(file)) : [];
  return files.map((file) => {
    const [, name = "", version = ""] = /^(.+)-(\d+(?:\.\d+)*)\.zip$/i.exec(file) ?? [];
    if (!NAME.test(name)) throw misnamedZip(file);
    return { folder: name.toLowerCase(), version, origin: file, read: () => readZip(join(folder, file)) };
  });
}

interface Manifest {
  readonly version?: string;
  readonly dependencies?: object;
  readonly devDependencies?: object;
  readonly wheels?: { readonly plugin?: string };
}

/** The project's own dependencies whose package.json has `"wheels": { "plugin": "Name" }`. */
function packagesOf(root: string): PluginSource[] {
  const { dependencies, devDependencies } = manifestIn(root);
  return Object.keys({ ...dependencies, ...devDependencies }).flatMap((packageName) => {
    const folder = installedFolder(packageName, root);
    const { wheels, version = "0" } = folder === undefined ? {} : manifestIn(folder);
    if (folder === undefined || wheels?.plugin === undefined) return [];
    const origin = `${packageName}@${version}`;
    if (!NAME.test(wheels.plugin))
      throw refusedPlugin(origin, "its `wheels.plugin` is not a name of letters and digits");
    return [{ folder: wheels.plugin.toLowerCase(), version, origin, read: () => new Map(filesIn(folder)) }];
  });
}

function manifestIn(folder: string): Manifest {
  const path = join(folder, "package.json");
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, "")) : {};
}

/** Searches node_modules folders directly, since a package need not export its package.json. */
function installedFolder(packageName: string, from: string): string | undefined {
  const folder = join(from, "node_modules", packageName);
  if (existsSync(folder)) return folder;
  return dirname(from) === from ? undefined : installedFolder(packageName, dirname(from));
}

function filesIn(folder: string, under = ""): [string, Uint8Array][] {
  return readdirSync(join(folder, under), { withFileTypes: true }).flatMap(
    (entry): [string, Uint8Array][] => {
      const path = under + entry.name;
      if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
      if (entry.isDirectory()) return filesIn(folder, `${path}/`);
      return entry.isFile() ? [[path, readFileSync(join(folder, path))]] : [];
    },
  );
}
