import { readFileSync } from "node:fs";
import { compile, type Compiled, type CompilerOptions } from "./compile.ts";
import { outlineSource, type SourceOutline } from "./source-outline.ts";

/** One saved version of a file. Its text is held, so that a later save cannot show before it is meant to. */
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
