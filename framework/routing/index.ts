export { routes } from "./mapper.ts";
export type { Mapper } from "./mapper-types.ts";
export { deobfuscateParam, obfuscateParam } from "./obfuscation.ts";
export type { Controllers, Routes } from "./registry.ts";
