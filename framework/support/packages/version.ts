import { createRequire } from "node:module";

/** The framework's version. The package names itself, since this file lies at another depth once built. */
export const version: string = createRequire(import.meta.url)("ts-wheels/package.json").version;
