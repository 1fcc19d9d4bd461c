import type { Database } from "../database.ts";
import { marker } from "../statement.ts";

/** Whether a trigger sets a column in every new row, or may keep a value from the application. */
export type TriggerFill = "always" | "sometimes";

/** A trigger that can change a row before it is inserted. */
export interface InsertTrigger {
  readonly table: string;
  readonly code: string;
}

/** The insert triggers of the connection's own schema. SQLite has none that can change the new row. */
export async function readInsertTriggers(database: Database): Promise<InsertTrigger[]> {
  const sql = database.adapter.catalog.triggersSql?.(marker(0));
  const rows = sql === undefined ? [] : await database.read(database.statement(sql, false), [null]);
  return rows.map(([table, code]) => ({ table: String(table), code: String(code) }));
}

/** Comments and literals, which say nothing of what a trigger does. */
const NOT_CODE = /--.*|\/\*[^]*?\*\/|'(?:[^']|'')*'/g;

/** Judges from a trigger's code whether it fills a column. One that only tidies the value, as with `trim`, does not. */
export function triggerFill(code: string, column: string): TriggerFill | undefined {
  const plain = code.replace(NOT_CODE, " ").replace(/["`]/g, "");
  const field = String.raw`\bnew\.${column.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")}(?![\w$])`;
  const count = (pattern: string): number => plain.match(new RegExp(pattern, "gi"))?.length ?? 0;

  // `=` also compares, so it is an assignment only where a statement, or an item of `set`, starts.
  const writes =
    count(String.raw`(?:[;,]|\b(?:begin|then|else|loop|set))\s*${field}\s*:?=`) +
    count(String.raw`\binto\s+(?:strict\s+)?${field}`);
  if (writes === 0) return undefined;
  if (count(field) === writes) return count(String.raw`\b(?:if|case)\b`) === 0 ? "always" : "sometimes";
  const testsForBlank =
    count(String.raw`${field}\s+is\s+null|\b(?:coalesce|ifnull|nullif)\s*\(\s*${field}`) > 0;
  return testsForBlank ? "sometimes" : undefined;
}
