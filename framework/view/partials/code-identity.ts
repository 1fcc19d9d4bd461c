import { randomUUID } from "node:crypto";
import type { Exports } from "../../support/code/compiled-code.ts";
import type { Page, ViewEnvironment } from "../page.ts";

// A function's text says nothing of the variables that it closes over, so cache keys name the function object.

interface Sighting {
  readonly id: string;
  /** The only request that has used it so far, while there is reason to think that it was made for that one. */
  onlyIn: WeakRef<object> | undefined;
}

const exportNames = new WeakMap<object, string>();
const sightings = new WeakMap<object, Sighting>();
const seenTexts = new WeakMap<ViewEnvironment, Set<string>>();

/** Names the functions that a file exports, so that every process keys them alike. */
export function nameExports(file: string, exports: Exports): void {
  for (const name of Object.keys(exports)) {
    try {
      const value = exports[name];
      if (typeof value === "function" && !exportNames.has(value)) exportNames.set(value, `${file} ${name}`);
    } catch {
      // A re-export from a file that is still loading, which will name it itself.
    }
  }
}

/**
 * What stands for a partial, layout or `dataFunction` in a cache key. Undefined for a function that is made
 * anew in each request, whose entries would never be read and would only fill the store.
 */
export function identityOf(code: object, { viewEnvironment, request }: Page): string | undefined {
  const exportName = exportNames.get(code);
  if (exportName !== undefined) return `${exportName} ${textOf(code)}`;

  let sighting = sightings.get(code);
  if (sighting === undefined) {
    const texts = seenTexts.get(viewEnvironment) ?? new Set();
    // Two views may each define the same function, so only a repeat within one action is suspect.
    const { controller, action } = request.params;
    const isFirstOfItsText = texts.size < texts.add(`${controller}#${action} ${textOf(code)}`).size;
    seenTexts.set(viewEnvironment, texts);
    sighting = { id: randomUUID(), onlyIn: isFirstOfItsText ? undefined : new WeakRef(request) };
    sightings.set(code, sighting);
  }
  if (sighting.onlyIn?.deref() === request) return undefined;
  sighting.onlyIn = undefined;
  return sighting.id;
}

function textOf(code: object): string {
  return "source" in code ? String(code.source) : Function.prototype.toString.call(code);
}
