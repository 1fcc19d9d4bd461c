import { randomUUID } from "node:crypto";
import type { Exports } from "../../support/code/compiled-code.ts";
import type { Page, ViewEnvironment } from "../page.ts";

// Cache keys identify a function by its object,
// since its source text omits the variables that it closes over.

interface FunctionIdentity {
  readonly id: string;
  /** The one request that has used it so far. Set while it looks like a function created per request. */
  onlyIn: WeakRef<object> | undefined;
}

const exportNames = new WeakMap<object, string>();
const identities = new WeakMap<object, FunctionIdentity>();
const seenTexts = new WeakMap<ViewEnvironment, Set<string>>();

/** Names a file's exported functions, so that they have the same cache key in every process. */
export function nameExports(file: string, exports: Exports): void {
  for (const name of Object.keys(exports)) {
    try {
      const value = exports[name];
      if (typeof value === "function" && !exportNames.has(value)) exportNames.set(value, `${file} ${name}`);
    } catch {
      // A re-export from a file that is still loading. That file will name it.
    }
  }
}

/**
 * The id of a partial, layout or `dataFunction` in a cache key. Undefined for a function that is created per
 * request, whose entries would fill the store and never be read.
 */
export function identityOf(code: object, { viewEnvironment, request }: Page): string | undefined {
  const exportName = exportNames.get(code);
  if (exportName !== undefined) return `${exportName} ${textOf(code)}`;

  let identity = identities.get(code);
  if (identity === undefined) {
    const texts = seenTexts.get(viewEnvironment) ?? new Set();
    // A new function with the same source as an earlier one is probably created per request. Compare only
    // within one action, since two views may each define the same function.
    const { controller, action } = request.params;
    const isFirstOfItsText = texts.size < texts.add(`${controller}#${action} ${textOf(code)}`).size;
    seenTexts.set(viewEnvironment, texts);
    identity = { id: randomUUID(), onlyIn: isFirstOfItsText ? undefined : new WeakRef(request) };
    identities.set(code, identity);
  }
  if (identity.onlyIn?.deref() === request) return undefined;
  identity.onlyIn = undefined;
  return identity.id;
}

function textOf(code: object): string {
  return "source" in code ? String(code.source) : Function.prototype.toString.call(code);
}
