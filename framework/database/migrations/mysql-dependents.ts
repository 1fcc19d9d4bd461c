import type { RunSql } from "../adapter.ts";
import { isSameName, unquote } from "./sql-tokens.ts";

const VIEWS = "select table_name from information_schema.views where table_schema = database()";

const TRIGGERS = `select trigger_name, event_object_table, action_statement
  from information_schema.triggers where trigger_schema = database()`;

/** Captures the column in `new.x` or `old.x`. Strings and comments are matched only to skip them. */
const ROW_COLUMN =
  /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\/\*.*?\*\/|(?:--\s|#)[^\n]*|(?<![\w$.])(?:new|old)\.(`(?:[^`]|``)+`|[\w$\u0080-\uffff]+)|`[^`]*`/gis;

const quote = (name: unknown): string => `\`${String(name).replaceAll("`", "``")}\``;

/**
 * Lists the views that cannot be read and the triggers that use a missing column, each as a phrase such as "the
 * view `titles`". MySQL allows schema changes that break both.
 */
export async function brokenDependents(run: RunSql): Promise<string[]> {
  const broken: string[] = [];
  for (const [view] of await run(VIEWS)) {
    const messages = await run(`check table ${quote(view)}`);
    if (messages.some(([, , type]) => isSameName(String(type), "error")))
      broken.push(`the view ${quote(view)}`);
  }
  for (const [trigger, table, body] of await run(TRIGGERS)) {
    const columns = (await run(`show columns from ${quote(table)}`)).map(([name]) => String(name));
    const named = [...String(body).matchAll(ROW_COLUMN)].flatMap(([, name]) => (name ? unquote(name) : []));
    if (named.some((name) => !columns.some((column) => isSameName(column, name))))
      broken.push(`the trigger ${quote(trigger)}`);
  }
  return broken;
}
