import type { AlteredTable, ColumnChange } from "./schema-editor.ts";
import { isSameName, unquote } from "./sql-tokens.ts";
import { type ColumnDefinition, type TableDefinition, withoutClauses } from "./table-definition.ts";

/** An existing check constraint. */
export interface Check {
  readonly name: string | undefined;
  /** Whether it was written in the altered column's definition, without a name. */
  readonly isInline: boolean;
  /** Whether it is `column in ('a', 'b')`, which is how SQLite and PostgreSQL keep an enum. */
  readonly listsMembers: boolean;
}

/** MariaDB writes a list of one member with `=`. */
const MEMBER_LIST =
  /check\s*\(\s*(`[^`]+`|"[^"]+"|\w+)\s+(?:in\s*\((?:\s*'(?:[^']|'')*'\s*,?)+\)|= '(?:[^']|'')*')\s*\)\s*$/i;

/** Whether an `.alter()` replaces a check, by declaring it again or by changing the enum that it enforces. */
export function isReplaced(
  table: AlteredTable,
  change: ColumnChange,
  oldType: string,
  check: Check,
): boolean {
  // Knex calls an unnamed check that `.alter()` adds `table_column_1`.
  const isUnnamed =
    check.isInline || isSameName(check.name?.replace(/_\d+$/, "_"), `${table.name}_${change.name}_`);
  if (change.checkNames.some((name) => (name === undefined ? isUnnamed : isSameName(name, check.name))))
    return true;
  if (change.type === undefined || !check.listsMembers) return false;
  return change.isEnum || (check.isInline && isSameName(oldType, "text"));
}

/** A table's definition without the checks that a change to its column `old` replaces. */
export function withoutReplacedChecks(
  table: AlteredTable,
  definition: TableDefinition,
  old: ColumnDefinition,
  change: ColumnChange,
): TableDefinition {
  return withoutClauses(definition, ({ kind, name, sql }, column) => {
    if (kind !== "check" || sql.includes("json_valid(")) return false;
    const listsMembers = isSameName(unquote(MEMBER_LIST.exec(sql)?.[1] ?? ""), old.name);
    return isReplaced(table, change, old.type, {
      name,
      isInline: column === old && name === undefined,
      listsMembers,
    });
  });
}
