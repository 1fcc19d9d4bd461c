import type { Props } from "../template.ts";
import type { View } from "../view.ts";

/** What decides a partial's output. */
export interface CachedPartial {
  /** The partial, its layout and its `dataFunction`. */
  readonly code: readonly (object | undefined)[];
  /** Everything that they are given, by the name of its option. */
  readonly inputs: Props;
  /** Preact's context at the partial's place. */
  readonly context: object;
  /** In minutes; true for the default. */
  readonly time: number | true;
}

/** Caches output, for a partial's `cache` option. A feature provides it. */
export interface PartialCache {
  readonly isOn: boolean;
  /** Logs a warning if the partial could never be cached. */
  check(partial: CachedPartial, view: View): void;
  /** The HTML from the cache, or else from `render`. */
  fetch(partial: CachedPartial, view: View, render: () => Promise<string>): Promise<string>;
}
