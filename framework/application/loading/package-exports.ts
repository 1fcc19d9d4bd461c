// Compiled files are CommonJS. These functions adapt packages' exports for the compiled `import`s.

import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { types } from "node:util";
import type { Exports, CompiledCode } from "../../support/code/compiled-code.ts";
import { membersReadFromDefault } from "./default-import.ts";

const nodeRequire = createRequire(import.meta.url);

/** One import in an application file. */
export interface ImportSite {
  readonly compiledCode: CompiledCode;
  readonly importer: string;
  readonly specifier: string;
}

/** An ES module's exports, marked with `__esModule`. Getters keep an `export let` live. */
export function liveExports(namespace: object, overrides: Exports = {}): Exports {
  const exports = {};
  for (const name of Object.keys(namespace)) {
    const get = (): unknown => Reflect.get(namespace, name);
    Object.defineProperty(exports, name, { get, enumerable: true, configurable: true });
  }
  for (const [name, value] of Object.entries(overrides))
    Object.defineProperty(exports, name, { value, enumerable: true });
  return Object.defineProperty(exports, "__esModule", { value: true, enumerable: false });
}

/** Loads a package or built-in module through Node, for an `import` statement. */
export function requirePackage(url: string, { compiledCode, importer, specifier }: ImportSite): unknown {
  const loaded: unknown = nodeRequire(url.startsWith("file:") ? fileURLToPath(url) : url);
  if (typeof loaded !== "function" && (typeof loaded !== "object" || loaded === null)) return loaded;
  if (types.isModuleNamespaceObject(loaded)) return liveExports(loaded);
  // The compiled import already uses plain CommonJS exports as the default export.
  if (!Reflect.get(loaded, "__esModule")) return loaded;
  if (compiledCode.hasNodeDefaults || !("default" in loaded)) return liveExports(loaded, { default: loaded });

  // The compiler uses `exports.default` as the default import. Code written for Node then reads `.default` on
  // it, possibly in another file. So add that member to a function, but not to an object,
  // where it would look like data.
  const main = loaded.default;
  if (typeof main === "function" && !("default" in main))
    Reflect.defineProperty(main, "default", { value: main, writable: true, configurable: true });
  const isWrittenForNode = membersReadFromDefault(compiledCode.code(importer), specifier).some(
    (name) => Object.hasOwn(loaded, name) && !(name in Object(main)),
  );
  return isWrittenForNode ? liveExports(loaded, { default: loaded }) : loaded;
}

/** Like {@link requirePackage}, for `import()`. It also supports modules with a top-level `await`. */
export async function importPackage(url: string, site: ImportSite): Promise<unknown> {
  const path = url.startsWith("file:") ? fileURLToPath(url) : url;
  if (!/\.(?:json|node)$/.test(path)) {
    const namespace: unknown = await import(url);
    // Node also lists a CommonJS module that it has imported in the cache of `require`.
    const isCommonJs =
      path in nodeRequire.cache && !types.isModuleNamespaceObject(nodeRequire.cache[path]?.exports);
    if (!isCommonJs) return namespace;
  }
  return namespaceOf(requirePackage(url, site));
}

/** What `import()` gives for these exports. */
export function namespaceOf(exports: unknown): unknown {
  const members: object = Object(exports ?? {});
  return Reflect.get(members, "__esModule") ? exports : liveExports(members, { default: exports });
}

/** Whether `require` failed because the module, or one that it imports, has a top-level `await`. */
export function isAsyncModuleError(error: unknown): boolean {
  return error instanceof Error && "code" in error && error.code === "ERR_REQUIRE_ASYNC_MODULE";
}
