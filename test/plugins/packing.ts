import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { zipSync } from "fflate";
import { glob } from "../support/files.ts";
import { repository } from "../support/paths.ts";

/** A zip file's bytes, from `{ path: content }`. */
export const zip = (files, options = {}) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.keys(files).map((path) => [path, Buffer.from(files[path])])), options),
  );

/** A plugin's index file. `members` follow its name. */
export const pluginSource = (name, members = "") =>
  `import { plugin } from "ts-wheels";\nexport default plugin({ name: "${name}", ${members} });`;

/** A zip in app/plugins, named like `Name-1.2`. */
export const zipped = (stem, members = "", more = {}) => ({
  [`app/plugins/${stem}.zip`]: zip({ "index.tsx": pluginSource(stem.split("-")[0], members), ...more }),
});

/** The files under a folder, as `{ path: content }`. */
export async function filesIn(folder) {
  const paths = await glob(folder, /./);
  return Object.fromEntries(
    await Promise.all(paths.map(async (path) => [path, await readFile(join(folder, path))])),
  );
}

export const sampleFiles = await filesIn(join(repository, "test/plugins/approximately"));
