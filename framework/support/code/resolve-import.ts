import { createRequire, isBuiltin } from "node:module";
import { join, posix, relative, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { importMetaResolve } from "../packages/deferred-libraries.ts";
import { lazily } from "../utilities/lazily.ts";
import { type FileSet, findFile, type ImportTarget } from "./compiled-code.ts";

/** The `paths` of tsconfig.json, with each target as a path from app/. */
export type Aliases = Readonly<Record<string, readonly string[]>>;

/** What an import is resolved against. */
export interface ImportContext {
  readonly appFolder: string;
  readonly aliases: Aliases;
  readonly files: FileSet;
}

/** Resolves an import as TypeScript does: as a relative path, an alias or a package. */
export function resolveImport(
  { appFolder, aliases, files }: ImportContext,
  specifier: string,
  importer: string,
): ImportTarget | undefined {
  if (isBuiltin(specifier) && !Object.hasOwn(aliases, specifier)) return { url: builtinUrl(specifier) };
  const importerPath = join(appFolder, importer);
  const nodeRequire = lazily(() => createRequire(importerPath));
  const byRequire = (request: string): ImportTarget | undefined => {
    const path = attempt(() => nodeRequire().resolve(request));
    if (path === undefined || /\.d\.[cm]?ts$/.test(path)) return undefined;
    const file = pathFromApp(appFolder, path);
    return files.has(file)
      ? { file }
      : { url: isBuiltin(path) ? builtinUrl(path) : pathToFileURL(path).href };
  };
  const byPath = (given: string): ImportTarget | undefined => {
    // Normalise paths that leave app/ and re-enter it, so that each file has only one name.
    const folderMark = given.endsWith("/") ? "/" : "";
    const path = given.startsWith(".")
      ? pathFromApp(appFolder, join(appFolder, given))
      : given.replace(/\/$/, "");
    const compiled = (): ImportTarget | undefined => {
      const file = findFile(files, folderMark ? posix.join(path, "index") : path);
      return file === undefined ? undefined : { file };
    };
    const plain = () => byRequire(join(appFolder, path) + folderMark);
    if (!/^\.\.\/|node_modules\//.test(path)) return compiled() ?? plain();
    // Outside app/, JavaScript beside a TypeScript file is its output, as in packages that ship both. JSON is not.
    const found = plain();
    return found && !(found.url ?? found.file).endsWith(".json") ? found : (compiled() ?? found);
  };
  // Resolve as `import` does, not `require`,
  // so that the application and the framework share one copy of a package.
  const byNode = (): ImportTarget | undefined => {
    const url = attempt(() => importMetaResolve().resolve(specifier, pathToFileURL(importerPath).href));
    if (url === undefined) return undefined;
    if (!url.startsWith("file:")) return { url };
    const found = byPath(pathFromApp(appFolder, fileURLToPath(url)));
    const { search, hash } = new URL(url);
    return found?.url === undefined ? found : { url: found.url + search + hash };
  };

  for (const path of pathsFor(aliases, specifier, importer)) {
    // An alias into node_modules often only picks a package's types, so the package itself comes first.
    const found = (path.includes("node_modules/") && byNode()) || byPath(path);
    if (found) return found;
  }
  return byNode() ?? byRequire(specifier);
}

/** The paths from app/ that a relative or aliased import may stand for. */
export function pathsFor(aliases: Aliases, specifier: string, importer: string): readonly string[] {
  if (!/^\.\.?(?:\/|$)/.test(specifier)) return aliasTargets(aliases, specifier);
  // `.` and `..` name a folder, as does a final slash.
  return [posix.join(posix.dirname(importer), specifier.replace(/(?<=^|\/)\.\.?$/, "$&/"))];
}

/** An absolute path as a path from app/, with forward slashes. */
export function pathFromApp(appFolder: string, path: string): string {
  return relative(appFolder, path).replaceAll(sep, "/");
}

/** The targets of the alias with this very name, or else of the matching pattern with the longest prefix. */
export function aliasTargets(aliases: Aliases, specifier: string): readonly string[] {
  if (Object.hasOwn(aliases, specifier)) return aliases[specifier] ?? [];
  const matches = Object.entries(aliases).flatMap(([pattern, targets]) => {
    const [prefix = "", suffix] = pattern.split("*");
    const rest = specifier.slice(prefix.length);
    if (suffix === undefined || !specifier.startsWith(prefix) || !rest.endsWith(suffix)) return [];
    const star = rest.slice(0, rest.length - suffix.length);
    return [{ prefix, paths: targets.map((target) => posix.normalize(target.replace("*", () => star))) }];
  });
  return matches.sort((one, other) => other.prefix.length - one.prefix.length)[0]?.paths ?? [];
}

function builtinUrl(name: string): string {
  return name.startsWith("node:") ? name : `node:${name}`;
}

function attempt(resolve: () => string): string | undefined {
  try {
    return resolve();
  } catch {
    return undefined;
  }
}
