import { createRequire, isBuiltin } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { types } from "node:util";
import { compileFunction } from "node:vm";
import { importMetaResolve } from "../support/deferred-libraries.ts";
import * as framework from "../index.ts";
import { type Exports, findFile, type Program, resolveRelative } from "../support/program.ts";
import * as jsxRuntime from "../view/jsx-runtime.ts";
import { importNotFound } from "./errors.ts";
import { compiledName, mapStack } from "./stack-trace.ts";

const nodeRequire = createRequire(import.meta.url);

// An application always gets the copy of the framework that is running it.
const PROVIDED = new Map([
  ["ts-wheels", asCompiledModule(framework)],
  ["ts-wheels/jsx-runtime", asCompiledModule(jsxRuntime)],
]);

/** Evaluates a program's files, each once. Dropping the loader drops them, which is how a reload frees memory. */
export class ModuleLoader {
  readonly #modules = new Map<string, { exports: Exports }>();
  readonly #adopted = new Set<unknown>();

  constructor(
    readonly program: Program,
    private readonly appFolder: string,
  ) {}

  /** The exports of a file, given by its path from app/. */
  load(file: string): Exports {
    const known = this.#modules.get(file);
    if (known) return known.exports;

    const path = join(this.appFolder, file);
    const run = compileFunction(this.program.code(file), ["module", "exports", "require", "__importMeta"], {
      filename: compiledName(path),
    });
    const module = { exports: {} };
    const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
    // Listed before it runs, so that files can import each other.
    this.#modules.set(file, module);
    try {
      run(module, module.exports, (specifier: string) => this.#import(specifier, file, meta.url), meta);
    } catch (error) {
      this.#modules.delete(file);
      mapStack(error, this.program, this.appFolder);
      throw error;
    }
    return module.exports;
  }

  /** Takes these as a file's exports, in place of evaluating it. */
  adopt(file: string, exports: Exports): void {
    this.#modules.set(file, { exports: { ...exports, __esModule: true } });
    for (const value of Object.values(exports)) this.#adopted.add(value);
  }

  /** Whether a class is declared in one of the files evaluated so far, rather than by a package. */
  declares(Class: object): boolean {
    if (this.#adopted.has(Class)) return true;
    const source = Function.prototype.toString.call(Class);
    return [...this.#modules.keys()].some((file) => this.program.code(file).includes(source));
  }

  /** The exports of the file at a path such as `config/routes`, whatever its extension, if there is one. */
  loadIfPresent(path: string): Exports | undefined {
    const file = findFile(this.program.files, path);
    return file === undefined ? undefined : this.load(file);
  }

  #import(specifier: string, importer: string, importerUrl: string): unknown {
    const provided = PROVIDED.get(specifier);
    if (provided) return provided;
    if (isBuiltin(specifier)) return asCompiledModule(nodeRequire(specifier));

    const sibling = specifier.startsWith(".") && resolveRelative(this.program.files, importer, specifier);
    if (sibling) return this.load(sibling);

    let path: string;
    try {
      // Resolved as an `import` would be, so that a package gives the application and the framework one copy.
      path = fileURLToPath(importMetaResolve().resolve(specifier, importerUrl));
      const own = findFile(this.program.files, relative(this.appFolder, path).replaceAll(sep, "/"));
      if (own === undefined) nodeRequire.resolve(path);
      else path = own;
    } catch (cause) {
      throw importNotFound(specifier, importer, cause);
    }
    return this.program.files.has(path) ? this.load(path) : asCompiledModule(nodeRequire(path));
  }
}

/** Shapes a package's exports so that compiled `import` statements see what Node's own would. */
function asCompiledModule(loaded: object): object {
  const defaultExport = types.isModuleNamespaceObject(loaded) ? {} : { default: loaded };
  return { ...loaded, ...defaultExport, __esModule: true };
}
