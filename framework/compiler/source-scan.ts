import { readdirSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { LOADERS } from "./compile.ts";

/** Each source file's path from app/, with a stamp that differs once the file is saved again. */
export type SourceStamps = ReadonlyMap<string, string>;

// Downloads are data, and the entry file is run by Node itself.
const NOT_SOURCE = new Set(["files", "server.js"]);

export function scanSources(appFolder: string): SourceStamps {
  const stamps = new Map<string, string>();
  const visit = (folder: string): void => {
    for (const name of readdirSync(join(appFolder, folder))) {
      const file = folder === "" ? name : `${folder}/${name}`;
      if (name.startsWith(".") || name === "node_modules" || NOT_SOURCE.has(file)) continue;
      // An editor may remove its temporary file between the listing and this call.
      const stats = statSync(join(appFolder, file), { throwIfNoEntry: false });
      if (stats?.isDirectory()) visit(file);
      else if (stats && isSource(name)) stamps.set(file, `${stats.ino}:${stats.ctimeMs}:${stats.size}`);
    }
  };
  visit("");
  return stamps;
}

function isSource(name: string): boolean {
  return extname(name) in LOADERS && !/\.(d|test|spec)\.[jt]sx?$/.test(name);
}
