import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { digestOf } from "../support/crypto/digest.ts";
import { refusedPlugin } from "./errors.ts";
import { INDEX_FILE, type Receipt, RECEIPT_FILE } from "./layout.ts";
import { findSources, type PluginSource } from "./sources.ts";
import type { Contents } from "./zip.ts";

/** A .gitignore for the unpacked folder: only the zip or the dependency belongs in version control. */
const IGNORE_ALL = Buffer.from("*\n");

/**
 * Syncs the folders in app/plugins with the zips there and the installed packages. Returns whether anything
 * changed. An unpacked plugin is compiled, checked and built as part of the application's source.
 * Hand-written plugins are never touched, and an edited copy is replaced only if `mayOverwrite` returns true.
 */
export function unpackPlugins(root: string, mayOverwrite: () => boolean): boolean {
  const pluginsFolder = join(root, "app", "plugins");
  // Read every plugin before writing any, so that an invalid one leaves the folder unchanged.
  const wanted = new Map(
    [...findSources(root, pluginsFolder)].map(([name, source]) => [name, prepare(source)]),
  );
  const present = existsSync(pluginsFolder) ? readdirSync(pluginsFolder) : [];

  let hasChanged = false;
  for (const name of new Set([...present, ...wanted.keys()])) {
    const folder = join(pluginsFolder, name);
    const receipt = receiptIn(folder);
    const next = wanted.get(name);
    if (receipt ? isCurrent(folder, receipt, next?.receipt) : !next || holdsPlugin(folder)) continue;
    if (receipt && isEdited(folder, receipt) && !mayOverwrite()) continue;
    if (receipt) erase(folder, receipt);
    if (next) write(folder, next.contents, next.receipt);
    hasChanged = true;
  }
  return hasChanged;
}

function prepare(source: PluginSource): { contents: Contents; receipt: Receipt } {
  const contents = new Map(source.read()).set(".gitignore", IGNORE_ALL);
  contents.delete(RECEIPT_FILE);
  if (![...contents.keys()].some((path) => INDEX_FILE.test(path)))
    throw refusedPlugin(source.origin, "it has no `index.ts` or `index.tsx`");
  const files = Object.fromEntries([...contents].map(([path, content]) => [path, digestOf(content)]));
  return { contents, receipt: { origin: source.origin, files } };
}

function receiptIn(folder: string): Receipt | undefined {
  const path = join(folder, RECEIPT_FILE);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

function holdsPlugin(folder: string): boolean {
  return existsSync(folder) && readdirSync(folder).some((file) => INDEX_FILE.test(file));
}

function isCurrent(folder: string, receipt: Receipt, wanted: Receipt | undefined): boolean {
  return JSON.stringify(receipt) === JSON.stringify(wanted) && !isEdited(folder, receipt);
}

function isEdited(folder: string, { files }: Receipt): boolean {
  return Object.entries(files).some(([file, hash]) => {
    const path = join(folder, file);
    return !existsSync(path) || digestOf(readFileSync(path)) !== hash;
  });
}

/** Removes what the receipt lists, and the folders that this leaves empty. */
function erase(folder: string, { files }: Receipt): void {
  for (const file of [...Object.keys(files), RECEIPT_FILE]) {
    const path = join(folder, file);
    if (!path.startsWith(folder + sep)) continue;
    rmSync(path, { force: true });
    for (let parent = dirname(path); parent.startsWith(folder) && isEmpty(parent); parent = dirname(parent))
      rmdirSync(parent);
  }
}

function isEmpty(folder: string): boolean {
  return existsSync(folder) && readdirSync(folder).length === 0;
}

/** Writes the receipt first, so that the next run recognises a half-written folder and can repair it. */
function write(folder: string, contents: Contents, receipt: Receipt): void {
  for (const [file, content] of [
    [RECEIPT_FILE, `${JSON.stringify(receipt, null, 2)}\n`] as const,
    ...contents,
  ]) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), content);
  }
}
