import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { type Aliases, pathFromApp } from "../support/code/resolve-import.ts";
import type { CompilerOptions } from "./compile.ts";
import { stampOf } from "./source-scan.ts";

interface ConfigFile {
  readonly extends?: string | readonly string[];
  readonly compilerOptions?: CompilerOptions & { readonly paths?: Aliases | null };
}

/** A project's tsconfig.json, merged with the files that it extends. */
export class Tsconfig {
  options: CompilerOptions = {};
  aliases: Aliases = {};
  /**
   * Config files that are missing or not valid JSON. This is not an error, because `npm ci --omit=dev` may
   * leave out a base config's package before a build.
   */
  readonly unreadable: string[] = [];
  readonly #stamps = new Map<string, string | undefined>();

  constructor(private readonly appFolder: string) {
    this.#read(join(appFolder, "..", "tsconfig.json"), []);
  }

  /** Whether one of the files has been saved since it was read. */
  isOutdated(): boolean {
    return [...this.#stamps].some(([path, stamp]) => stampOf(path) !== stamp);
  }

  #read(path: string, extendedBy: readonly string[]): void {
    this.#stamps.set(path, stampOf(path));
    if (extendedBy.includes(path) || !existsSync(path)) return;
    const config = parseConfig(path);
    if (config === undefined) return void this.unreadable.push(path);
    for (const name of [config.extends ?? []].flat()) {
      const base = findBase(name, path);
      if (base === undefined) this.unreadable.push(name);
      else this.#read(base, [...extendedBy, path]);
    }

    const { paths, ...options } = config.compilerOptions ?? {};
    this.options = { ...this.options, ...options };
    if (paths === undefined) return;
    const fromApp = (target: string): string => {
      const filled = target.replace("${configDir}", () => dirname(this.appFolder));
      return pathFromApp(this.appFolder, resolve(dirname(path), filled));
    };
    this.aliases = Object.fromEntries(
      Object.entries(paths ?? {}).map(([pattern, targets]) => [pattern, [targets].flat().map(fromApp)]),
    );
  }
}

// Both patterns also match strings, so that text inside a string is left alone.
const COMMENTS = /("(?:\\.|[^"\\])*")|\/\/.*|\/\*[^]*?\*\//g;
const TRAILING_COMMAS = /("(?:\\.|[^"\\])*")|,(?=\s*[}\]])/g;

function parseConfig(path: string): ConfigFile | undefined {
  const json = readFileSync(path, "utf8").replace(COMMENTS, "$1").replace(TRAILING_COMMAS, "$1");
  try {
    return JSON.parse(json.trim() || "{}") ?? {};
  } catch {
    return undefined;
  }
}

function findBase(name: string, from: string): string | undefined {
  for (const candidate of [name, `${name}.json`, `${name}/tsconfig.json`]) {
    try {
      // Node caches module resolution, so a relative path is resolved without it.
      const isPath = name.startsWith(".");
      const path = isPath ? resolve(dirname(from), candidate) : createRequire(from).resolve(candidate);
      if ((isPath || path.endsWith(".json")) && statSync(path).isFile()) return path;
    } catch {
      // The next candidate may exist.
    }
  }
  return undefined;
}
