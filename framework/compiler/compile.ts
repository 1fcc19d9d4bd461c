import { extname } from "node:path";
import { type Loader, type TransformFailure, type TransformOptions, transformSync } from "esbuild";
import { parseSync } from "oxc-parser";
import { DYNAMIC_IMPORT } from "../support/code/compiled-code.ts";
import { syntaxError, topLevelAwait } from "./errors.ts";
import { precompile } from "./precompile.ts";

/** The options of tsconfig.json that change what code does when it runs. */
export interface CompilerOptions {
  readonly target?: string;
  readonly module?: string;
  readonly experimentalDecorators?: boolean;
  readonly emitDecoratorMetadata?: boolean;
  readonly useDefineForClassFields?: boolean;
}

export interface Compiled {
  readonly code: string;
  readonly map: string;
}

/** The kinds of file in app/ that are always part of the program. */
export const LOADERS: Readonly<Record<string, Loader>> = {
  ".ts": "ts",
  ".tsx": "tsx",
  ".js": "js",
  ".jsx": "jsx",
  ".json": "json",
};

/**
 * The one step that all application code passes through, in development and in a build.
 * The result is CommonJS because Node can never unload an ES module, and a reload must.
 */
export function compile(source: string, path: string, options: CompilerOptions = {}): Compiled {
  const { code, map } = transpile(source, path, options);
  return { code: precompile(code), map };
}

/** The same with JSX left as one call for each element. */
export function transpile(source: string, path: string, options: CompilerOptions = {}): Compiled {
  const { code, map } = transform(source, path, options, {
    format: "cjs",
    define: {
      "import.meta": "__importMeta",
      __dirname: "__importMeta.dirname",
      __filename: "__importMeta.filename",
    },
    banner: '"use strict";',
  });
  return { code: redirectDynamicImports(code), map };
}

/** Turns a file into JavaScript that Node 20 can run, in the module format that `output` names. */
export function transform(
  source: string,
  path: string,
  { target, experimentalDecorators, useDefineForClassFields }: CompilerOptions,
  output: TransformOptions,
): Compiled {
  const settings: TransformOptions = {
    loader: LOADERS[extname(path)] ?? "ts",
    // In an `.mts` file, esbuild would take all of a compiled module's exports for its default.
    sourcefile: path.replace(/\.mts$/, ".ts"),
    target: "node20",
    jsx: "automatic",
    jsxImportSource: "ts-wheels",
    tsconfigRaw: JSON.stringify({
      compilerOptions: { target, experimentalDecorators, useDefineForClassFields },
    }),
    sourcemap: "external",
    ...output,
  };
  try {
    const compiled = transformSync(source, settings);
    // A class with decorators may come out as `_Post`, and a model is found by the name of its class.
    return /= class _/.test(compiled.code)
      ? transformSync(source, { ...settings, keepNames: true })
      : compiled;
  } catch (error) {
    const [problem] = isTransformFailure(error) ? error.errors : [];
    if (!problem?.location) throw error;
    const { line, column } = problem.location;
    if (problem.text.startsWith("Top-level await")) throw topLevelAwait(path, line, column + 1);
    throw syntaxError(path, problem.text, line, column + 1);
  }
}

/** Sends `import()` to the module loader. esbuild could only turn it into `require`, which cannot wait. */
function redirectDynamicImports(code: string): string {
  if (!code.includes("import(")) return code;
  const { dynamicImports } = parseSync("compiled.js", code, { sourceType: "script" }).module;
  return dynamicImports.reduce(
    (text, { start }) => text.slice(0, start) + DYNAMIC_IMPORT + text.slice(start + "import".length),
    code,
  );
}

function isTransformFailure(error: unknown): error is TransformFailure {
  return error instanceof Error && "errors" in error;
}
