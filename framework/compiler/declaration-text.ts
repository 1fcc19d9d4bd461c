import { withoutExtension } from "../support/code/compiled-code.ts";

export function quoted(text: string): string {
  return JSON.stringify(text);
}

/** A union of string literal types. */
export function union(names: Iterable<string>): string {
  return [...new Set(names)].map(quoted).join(" | ") || "never";
}

/** How a declaration in .wheels/ imports a file of app/. */
export function importPath(file: string): string {
  return quoted(`../app/${withoutExtension(file)}`);
}
