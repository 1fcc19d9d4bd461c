import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { ControllerOutline, Program } from "../support/program.ts";
import { compile, type Compiled } from "./compile.ts";
import { outlineController } from "./controller-outline.ts";
import { outlineSource, type SourceOutline } from "./source-outline.ts";
import { scanSources } from "./source-scan.ts";

/** One saved version of a file. Its text is held, so that a later save cannot show before it is meant to. */
class SourceFile {
  readonly text: string;
  #compiled: Compiled | undefined;
  #outline: SourceOutline | undefined;

  constructor(
    private readonly path: string,
    readonly stamp: string,
  ) {
    this.text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  }

  get compiled(): Compiled {
    return (this.#compiled ??= compile(this.text, this.path));
  }

  get outline(): SourceOutline {
    return (this.#outline ??= outlineSource(this.text, this.path));
  }
}

/** The application's source as it was at one moment, compiled file by file when first needed. */
export class SourceProgram implements Program {
  readonly isBuilt = false;
  readonly files: ReadonlySet<string>;

  private constructor(
    private readonly appFolder: string,
    private readonly sources: ReadonlyMap<string, SourceFile>,
  ) {
    this.files = new Set(sources.keys());
  }

  static read(appFolder: string): SourceProgram {
    return new SourceProgram(appFolder, new Map()).updated();
  }

  updated(isWatched: (file: string) => boolean = () => true): SourceProgram {
    const stamps = scanSources(this.appFolder);
    const changed = [...new Set([...stamps.keys(), ...this.files])].filter(
      (file) => stamps.get(file) !== this.sources.get(file)?.stamp && isWatched(file),
    );
    if (changed.length === 0) return this;

    const sources = new Map(this.sources);
    for (const file of changed) {
      const stamp = stamps.get(file);
      if (stamp === undefined) sources.delete(file);
      else sources.set(file, new SourceFile(join(this.appFolder, file), stamp));
    }
    return new SourceProgram(this.appFolder, sources);
  }

  text(file: string): string {
    return this.#source(file).text;
  }

  code(file: string): string {
    return this.#source(file).compiled.code;
  }

  sourceMap(file: string): string {
    return this.#source(file).compiled.map;
  }

  outline(file: string): SourceOutline {
    return this.#source(file).outline;
  }

  controllerOutline(file: string): ControllerOutline | undefined {
    return outlineController(this, file);
  }

  isPage(file: string): boolean {
    const exportsView = (namespace: string): boolean =>
      this.text(file).match(/(?<=\bexport\s+default\s+)[\w$]+(?=\s*\.view\b)/)?.[0] === namespace;
    return [...this.outline(file).imports].some(
      ([local, { from, name }]) =>
        from === "ts-wheels" && (name === "view" || (name === "*" && exportsView(local))),
    );
  }

  #source(file: string): SourceFile {
    const source = this.sources.get(file);
    if (!source) throw new RangeError(`app/${file} is not part of the program.`);
    return source;
  }
}
