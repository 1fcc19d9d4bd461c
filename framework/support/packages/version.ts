import { createRequire } from "node:module";

/** The framework's version. Resolved by package name, because the build changes this file's relative path. */
export const version: string = createRequire(import.meta.url)("ts-wheels/package.json").version;
