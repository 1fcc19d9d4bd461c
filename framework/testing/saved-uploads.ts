import { existsSync } from "node:fs";
import { readFile, rm, rmdir, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { saveWatcher } from "../controller/params/uploaded-file.ts";
import { runInScope } from "../support/scope.ts";

/**
 * Runs a test, then undoes what `saveAs` did in it. Nothing else is touched, since other test files and a
 * development server may be writing to the same folders.
 */
export async function undoingSavedUploads(runTest: () => Promise<void>): Promise<void> {
  const originals = new Map<string, Buffer | undefined>();
  const newFolders = new Set<string>();

  async function watch(given: string, save: () => Promise<void>): Promise<void> {
    const path = resolve(given);
    const original = existsSync(path) ? await readFile(path) : undefined;
    for (let folder = dirname(path); !existsSync(folder); folder = dirname(folder)) newFolders.add(folder);
    // Retry once: another test file may remove the empty folder just as this one saves into it.
    await save().catch(save);
    if (!originals.has(path)) originals.set(path, original);
  }

  try {
    await runInScope([saveWatcher.with(watch)], runTest);
  } finally {
    for (const [path, original] of originals) {
      await (original ? writeFile(path, original) : rm(path, { force: true }));
    }
    // A folder that holds other files by now stays.
    for (const folder of [...newFolders].sort().reverse()) await rmdir(folder).catch(() => {});
  }
}
