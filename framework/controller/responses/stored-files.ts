import { readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, parse, relative, sep } from "node:path";
import { fileNotFound } from "../errors.ts";

/**
 * The real path of a file in a folder. The extension may be left out if only one file matches. A path that
 * leaves the folder, by `..` or a symbolic link, is not found.
 */
export async function findStoredFile(folder: string, name: string): Promise<string> {
  const wanted = join(folder, name);
  const path = isInside(folder, wanted)
    ? ((await realFile(wanted)) ?? (await withExtension(wanted)))
    : undefined;
  if (path === undefined || !isInside(await realpath(folder), path)) throw fileNotFound(name, folder);
  return path;
}

function isInside(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps !== "" && steps.split(sep)[0] !== ".." && !isAbsolute(steps);
}

async function realFile(path: string): Promise<string | undefined> {
  const stats = await stat(path).catch(() => undefined);
  return stats?.isFile() ? realpath(path) : undefined;
}

async function withExtension(path: string): Promise<string | undefined> {
  const names = await readdir(dirname(path)).catch(() => []);
  const [only, another] = names.filter((name) => parse(name).name === basename(path));
  return only === undefined || another !== undefined ? undefined : realFile(join(dirname(path), only));
}
