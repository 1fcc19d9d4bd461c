// The module loader throws these, and `wheels check` and `wheels build` report them beforehand.

import { posix } from "node:path";
import { WheelsError } from "../error.ts";

export function importNotFound(specifier: string, importer: string): WheelsError {
  return new WheelsError(
    "Wheels.ImportNotFound",
    `${theImport(specifier, importer)}, which cannot be found.`,
    {
      suggestion: specifier.startsWith(".")
        ? "Correct the path. If it has only types, write `import type`."
        : "Correct the name, install the package, or add it to `paths` in tsconfig.json. If it has only types, write `import type`.",
    },
  );
}

export function awaitingImport(specifier: string, importer: string): WheelsError {
  const message = `${theImport(specifier, importer)}, which uses \`await\` at its top level.`;
  return new WheelsError("Wheels.ImportNotLoadable", message, {
    suggestion: `Load it inside a function, with \`await import("${specifier}")\`.`,
  });
}

export function importIsNotCode(specifier: string, importer: string): WheelsError {
  const message = `${theImport(specifier, importer)}, which is neither code nor JSON.`;
  return new WheelsError("Wheels.ImportNotLoadable", message, {
    suggestion: "Put a style sheet or an image in public/ and link to it. Read other files with `readFile`.",
  });
}

function theImport(specifier: string, importer: string): string {
  return `${posix.join("app", importer)} imports \`${specifier}\``;
}
