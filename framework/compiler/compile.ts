import { extname } from "node:path";
import { type Loader, type TransformFailure, transformSync } from "esbuild";
import { syntaxError, topLevelAwait } from "./errors.ts";
import { precompile } from "./precompile.ts";

export interface Compiled {
  readonly code: string;
  readonly map: string;
}

/** The kinds of file that an application can import. */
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
export function compile(source: string, path: string): Compiled {
  const { code, map } = transpile(source, path);
  return { code: precompile(code), map };
}

/** The same with JSX left as one call for each element. */
export function transpile(source: string, path: string): Compiled {
  try {
    return transformSync(source, {
      loader: LOADERS[extname(path)],
      sourcefile: path,
      format: "cjs",
      target: "node20",
      jsx: "automatic",
      jsxImportSource: "ts-wheels",
      define: { "import.meta": "__importMeta" },
      supported: { "dynamic-import": false },
      banner: '"use strict";',
      sourcemap: "external",
    });
  } catch (error) {
    const [problem] = isTransformFailure(error) ? error.errors : [];
    if (!problem?.location) throw error;
    const { line, column } = problem.location;
    if (problem.text.startsWith("Top-level await")) throw topLevelAwait(path, line, column + 1);
    throw syntaxError(path, problem.text, line, column + 1);
  }
}

function isTransformFailure(error: unknown): error is TransformFailure {
  return error instanceof Error && "errors" in error;
}
