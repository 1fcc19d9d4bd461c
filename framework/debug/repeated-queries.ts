import type { ModelRegistry } from "../model/registry.ts";
import type { TracedQuery } from "./trace.ts";

/** Two identical queries may be a coincidence. */
const FEWEST_REPEATS = 3;

/** A warning for each SELECT that one line ran repeatedly, as a loop over records does (N+1). */
export function repeatedQueryWarnings(queries: readonly TracedQuery[], models: ModelRegistry): string[] {
  const groups = new Map<string, TracedQuery & { count: number }>();
  for (const query of queries) {
    if (query.outcome !== "ran" || !/^\s*select\b/i.test(query.sql)) continue;
    const key = `${query.caller} ${query.sql}`;
    groups.set(key, { ...query, count: (groups.get(key)?.count ?? 0) + 1 });
  }
  return [...groups.values()]
    .filter(({ count }) => count >= FEWEST_REPEATS)
    .map(({ sql, caller, count }) => {
      const missing = models.includeFor(sql);
      const remedy = missing
        ? `Add \`include: "${missing.include}"\` to the finder that loads the \`${missing.model}\` records.`
        : "Load the records before the loop, with `include` or `oneOf`.";
      return `One query ran ${count} times${caller ? ` from \`${caller}\`` : ""} (N+1). ${remedy}`;
    });
}
