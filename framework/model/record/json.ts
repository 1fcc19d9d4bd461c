import type { Values } from "./state.ts";

/** Removes the hidden properties from a copy of a record's values, and turns bigints, which JSON lacks, into text. */
export function jsonValues(copy: Values, hidden: ReadonlySet<string>): Values {
  for (const name of hidden) delete copy[name];
  for (const [name, value] of Object.entries(copy)) if (typeof value === "bigint") copy[name] = String(value);
  return copy;
}
