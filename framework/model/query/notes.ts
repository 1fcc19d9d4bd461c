import { LRUCache } from "lru-cache";

/** The `include` that would have spared a query. */
export interface IncludeHint {
  readonly model: string;
  readonly include: string;
}

/** What the debug footer needs to know of the models' queries, and the database cannot tell it. */
export class QueryNotes {
  /** By the SQL that an association's finder ran. */
  readonly hints = new LRUCache<string, IncludeHint>({ max: 500 });
  readonly cacheListeners = new Set<(sql: string) => void>();

  cacheHit(sql: string): void {
    for (const listener of this.cacheListeners) listener(sql);
  }
}
