import { mkdir, readdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

/** Writes files, given as `{ relativePath: content }`, under a folder. */
export async function writeFiles(folder, files: Record<string, string | Uint8Array>) {
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), content);
  }
}

/** The relative paths of the matching files under a folder, leaving out node_modules. */
export async function glob(folder, pattern, under = "") {
  const found: string[] = [];
  for (const entry of await readdir(join(folder, under), { withFileTypes: true })) {
    const path = under === "" ? entry.name : `${under}/${entry.name}`;
    if (entry.name === "node_modules") continue;
    if (entry.isDirectory()) found.push(...(await glob(folder, pattern, path)));
    else if (pattern.test(path)) found.push(path);
  }
  return found;
}
