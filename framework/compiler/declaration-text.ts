import { withoutExtension } from "../support/code/compiled-code.ts";

export function quoted(text: string): string {
  return JSON.stringify(text);
}

/** A union of string literal types. */
export function union(names: Iterable<string>): string {
  return [...new Set(names)].map(quoted).join(" | ") || "never";
}

/** The quoted path by which a declaration file in .wheels/ imports a file in app/. */
export function importPath(file: string): string {
  return quoted(`../app/${withoutExtension(file)}`);
}
