import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import * as framework from "../../index.ts";
import { awaitingImport, importNotFound } from "../../support/code/import-errors.ts";
import {
  DYNAMIC_IMPORT,
  type Exports,
  findFile,
  type ImportTarget,
  type CompiledCode,
} from "../../support/code/compiled-code.ts";
import * as jsxRuntime from "../../view/jsx-runtime.ts";
import { nameExports } from "../../view/partials/code-identity.ts";
import {
  importPackage,
  isAsyncModuleError,
  liveExports,
  namespaceOf,
  requirePackage,
} from "./package-exports.ts";
import { compiledName, mapStack } from "./stack-trace.ts";

// An application always gets the copy of the framework that is running it.
const PROVIDED = new Map<string, Exports>([
  ["ts-wheels", { ...framework, __esModule: true }],
  ["ts-wheels/jsx-runtime", { ...jsxRuntime, __esModule: true }],
]);

const PARAMETERS = ["module", "exports", "require", "__importMeta", DYNAMIC_IMPORT];

/** Evaluates the application's files, each once. A reload frees their memory by dropping the loader. */
export class ModuleLoader {
  readonly #modules = new Map<string, { exports: Exports }>();
  readonly #adopted = new Set<unknown>();
  /** Runs before `import()` loads an application file, so that a test runner can evaluate it first. */
  beforeDynamicImport: ((file: string) => Promise<void>) | undefined;

  constructor(
    readonly compiledCode: CompiledCode,
    private readonly appFolder: string,
  ) {}

  /** The exports of a file, given by its path from app/. */
  load(file: string): Exports {
    const known = this.#modules.get(file);
    if (known) return known.exports;

    const path = join(this.appFolder, file);
    const run = compileFunction(this.compiledCode.code(file), PARAMETERS, { filename: compiledName(path) });
    const module = { exports: {} };
    const resolve = (specifier: string): string => this.#urlOf(specifier, file);
    const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path), resolve };
    const require = (specifier: string): unknown => this.#require(specifier, file);
    require.resolve = (specifier: string): string => createRequire(path).resolve(specifier);
    // Registered before it runs, so that circular imports work.
    this.#modules.set(file, module);
    try {
      run(module, module.exports, require, meta, (specifier: unknown) =>
        this.#import(String(specifier), file),
      );
    } catch (error) {
      this.#modules.delete(file);
      mapStack(error, this.compiledCode, this.appFolder);
      throw error;
    }
    nameExports(file, module.exports);
    return module.exports;
  }

  /** Takes these as a file's exports, in place of evaluating it. */
  adopt(file: string, exports: Exports): void {
    this.#modules.set(file, { exports: liveExports(exports) });
    for (const value of Object.values(exports)) this.#adopted.add(value);
  }

  /** Whether a class is declared in one of the files evaluated so far, rather than by a package. */
  declares(Class: object): boolean {
    if (this.#adopted.has(Class)) return true;
    const source = Function.prototype.toString.call(Class);
    return [...this.#modules.keys()].some((file) => this.compiledCode.code(file).includes(source));
  }

  /** The exports of the file at a path such as `config/routes`, whatever its extension, if there is one. */
  loadIfPresent(path: string): Exports | undefined {
    const file = findFile(this.compiledCode.files, path);
    return file === undefined ? undefined : this.load(file);
  }

  #require(specifier: string, importer: string): unknown {
    const provided = PROVIDED.get(specifier);
    if (provided) return provided;
    const { file, url } = this.#resolve(specifier, importer);
    if (file !== undefined) return this.load(file);
    try {
      return requirePackage(url, { compiledCode: this.compiledCode, importer, specifier });
    } catch (error) {
      throw isAsyncModuleError(error) ? awaitingImport(specifier, importer) : error;
    }
  }

  async #import(specifier: string, importer: string): Promise<unknown> {
    const provided = PROVIDED.get(specifier);
    if (provided) return provided;
    const { file, url } = this.#resolve(specifier, importer);
    if (file === undefined)
      return importPackage(url, { compiledCode: this.compiledCode, importer, specifier });
    // Awaits even without a hook, so that the importing file finishes evaluating first.
    await this.beforeDynamicImport?.(file);
    return namespaceOf(this.load(file));
  }

  #resolve(specifier: string, importer: string): ImportTarget {
    const target = this.compiledCode.resolve(specifier, importer);
    if (target === undefined) throw importNotFound(specifier, importer);
    return target;
  }

  /** Implements `import.meta.resolve`. As in Node, a relative path need not exist. */
  #urlOf(specifier: string, importer: string): string {
    if (specifier.startsWith("."))
      return new URL(specifier, pathToFileURL(join(this.appFolder, importer))).href;
    const { file, url } = this.#resolve(specifier, importer);
    return url ?? pathToFileURL(join(this.appFolder, file)).href;
  }
}
