import { join } from "node:path";
import {
  type ControllerOutline,
  type ImportTarget,
  needsCompiling,
  type CompiledCode,
} from "../support/code/compiled-code.ts";
import { resolveImport } from "../support/code/resolve-import.ts";
import { outlineController } from "./controller-outline.ts";
import { SourceFile } from "./source-file.ts";
import type { SourceOutline } from "./source-outline.ts";
import { isScanned, scanSources, stampOf } from "./source-scan.ts";
import { Tsconfig } from "./tsconfig.ts";

/** A snapshot of the application's source. Each file is compiled when it is first needed. */
export class SourceCode implements CompiledCode {
  readonly isBuilt = false;
  /** The files of app/. Other TypeScript files are added when an import first leads to them. */
  readonly files: Set<string>;

  private constructor(
    readonly appFolder: string,
    private readonly sources: Map<string, SourceFile>,
    readonly tsconfig: Tsconfig,
  ) {
    this.files = new Set(sources.keys());
  }

  static read(appFolder: string): SourceCode {
    return new SourceCode(appFolder, new Map(), new Tsconfig(appFolder)).updated();
  }

  updated(isWatched: (file: string) => boolean = () => true): SourceCode {
    const scanned = scanSources(this.appFolder);
    const stampNow = (file: string) => scanned.get(file) ?? stampOf(join(this.appFolder, file));
    const changed = [...new Set([...scanned.keys(), ...this.files])].filter(
      (file) => stampNow(file) !== this.sources.get(file)?.stamp && isWatched(file),
    );
    const tsconfig =
      this.tsconfig.isOutdated() && isWatched("../tsconfig.json")
        ? new Tsconfig(this.appFolder)
        : this.tsconfig;
    if (changed.length === 0 && tsconfig === this.tsconfig) return this;

    const sources = new Map(this.sources);
    for (const file of changed) {
      const stamp = stampNow(file);
      if (stamp === undefined) sources.delete(file);
      else sources.set(file, new SourceFile(join(this.appFolder, file), stamp));
    }
    return new SourceCode(this.appFolder, sources, tsconfig);
  }

  get hasNodeDefaults(): boolean {
    return /^node/i.test(this.tsconfig.options.module ?? "");
  }

  resolve(specifier: string, importer: string): ImportTarget | undefined {
    const files = { has: (file: string) => this.files.has(file) || this.#addImported(file) };
    return resolveImport(
      { appFolder: this.appFolder, aliases: this.tsconfig.aliases, files },
      specifier,
      importer,
    );
  }

  text(file: string): string {
    return this.#source(file).text;
  }

  code(file: string): string {
    return this.#source(file).compiled(this.tsconfig.options).code;
  }

  sourceMap(file: string): string {
    return this.#source(file).compiled(this.tsconfig.options).map;
  }

  outline(file: string): SourceOutline {
    return this.#source(file).outline;
  }

  controllerOutline(file: string): ControllerOutline | undefined {
    return outlineController(this, file);
  }

  isPage(file: string): boolean {
    const outline = this.outline(file);
    const names = [...outline.imports.values()].flatMap(({ from, name }) =>
      from === "ts-wheels" ? [name] : [],
    );
    // Importing `view` by name is enough, which spares most files their syntax tree.
    if (names.includes("view")) return true;
    return (
      names.includes("*") &&
      outline.templateCalls().some((call) => call.definer === "view" && call.isInDefaultExport)
    );
  }

  /** Adds a TypeScript file that the scan of app/ does not cover, if it exists. */
  #addImported(file: string): boolean {
    const path = join(this.appFolder, file);
    const stamp = needsCompiling(file) && !isScanned(file) ? stampOf(path) : undefined;
    if (stamp === undefined) return false;
    this.sources.set(file, new SourceFile(path, stamp));
    this.files.add(file);
    return true;
  }

  #source(file: string): SourceFile {
    const source = this.sources.get(file);
    if (!source) throw new RangeError(`app/${file} is not part of the program.`);
    return source;
  }
}
