import { readFileSync } from "node:fs";
import { compile, type Compiled, type CompilerOptions } from "./compile.ts";
import { outlineSource, type SourceOutline } from "./source-outline.ts";

/** One version of a source file. The text is read up front, so that later edits do not show before a reload. */
export class SourceFile {
  readonly text: string;
  readonly #compiled = new WeakMap<CompilerOptions, Compiled>();
  #outline: SourceOutline | undefined;

  constructor(
    private readonly path: string,
    readonly stamp: string,
  ) {
    this.text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  }

  compiled(options: CompilerOptions): Compiled {
    const compiled = this.#compiled.get(options) ?? compile(this.text, this.path, options);
    this.#compiled.set(options, compiled);
    return compiled;
  }

  get outline(): SourceOutline {
    return (this.#outline ??= outlineSource(this.text, this.path));
  }
}
