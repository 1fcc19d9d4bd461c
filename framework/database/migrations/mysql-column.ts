import type { ColumnChange } from "./schema-editor.ts";
import {
  type Clause,
  clausesOf,
  type ColumnDefinition,
  parseClause,
  parseColumn,
} from "./table-definition.ts";

/** The order of column clauses that both MySQL and MariaDB accept. `other` is every kind that is not listed. */
const ORDER = ["character", "collate", "generated", "null", "default", "other", "check", "position"];

const TEXT = /^(?:\w*(?:char|text)|enum|set)\b/i;
const INTEGER = /^\w*int(?:eger)?\b/i;
const TIME = /^(?:datetime|timestamp)(\(\d\))?/i;

const clause = (sql: string): Clause => parseClause(sql, "mysql");

function withClauses(column: ColumnDefinition, clauses: readonly Clause[]): ColumnDefinition {
  const rank = ({ kind }: Clause): number => ORDER.indexOf(ORDER.includes(kind) ? kind : "other");
  return { ...column, tail: "", clauses: clauses.toSorted((first, second) => rank(first) - rank(second)) };
}

export function withNullability(column: ColumnDefinition, isNullable: boolean): ColumnDefinition {
  const others = column.clauses.filter(({ kind, sql }) => kind !== "null" && sql !== " DEFAULT NULL");
  // MariaDB accepts neither `null` nor `not null` on a generated column.
  if (isNullable && clausesOf(column, "generated").length > 0) return withClauses(column, others);
  return withClauses(column, [...others, clause(isNullable ? "null" : "not null")]);
}

/** The clauses of a column that still apply when it has another type. */
function clausesFitting(old: ColumnDefinition, type: string): Clause[] {
  // MariaDB's JSON, and the framework's UUID, are text with a check or collation that belongs to the type.
  const isJsonCheck = ({ sql }: Clause): boolean => sql === ` CHECK (json_valid(${old.nameSql.trim()}))`;
  const isUuid =
    old.type === "char(36)" && old.clauses.some(({ sql }) => sql === " COLLATE ascii_general_ci");
  const keepsCollation = TEXT.test(type) && !isUuid && !old.clauses.some(isJsonCheck);
  const time = TIME.exec(type);
  return old.clauses.flatMap((each) => {
    if (each.kind === "character" || each.kind === "collate") return keepsCollation ? each : [];
    if (each.kind === "auto_increment") return INTEGER.test(type) ? each : [];
    // `current_timestamp` must have the same precision as its column.
    if (each.kind === "on") return time ? clause(`on update current_timestamp${time[1] ?? ""}`) : [];
    return isJsonCheck(each) ? [] : each;
  });
}

/** The column definition for `modify`: what the change specifies, and everything else as it was. */
export function altered(
  old: ColumnDefinition,
  change: ColumnChange,
  hasPrimaryKey: boolean,
): ColumnDefinition {
  const [, sql = change.sql, place] = /^(.*) (first|after `(?:[^`]|``)+`)$/s.exec(change.sql) ?? [];
  const stated = parseColumn(sql, "mysql");
  const own = stated.clauses.filter(({ kind }) => kind !== "primary" || !hasPrimaryKey);
  const restated = new Set(["default", ...own.map(({ kind }) => kind)]);
  if (restated.has("collate")) restated.add("character");
  if (restated.has("character")) restated.add("collate");

  // New columns are always signed. An existing unsigned one stays so with `.unsigned()` or auto-increment.
  const staysUnsigned =
    /\bunsigned\b/.test(old.type) && (change.isUnsigned || restated.has("auto_increment"));
  const sign = staysUnsigned && !/\bunsigned\b/i.test(stated.type) ? " unsigned" : "";
  const type = change.type === undefined ? old.type : stated.type + sign;
  const fitting = change.type === undefined ? old.clauses : clausesFitting(old, type);
  const column = withClauses({ ...old, type }, [
    ...own.filter(({ kind }) => kind !== "null"),
    ...fitting.filter(({ kind }) => kind === "null" || !restated.has(kind)),
    ...(place === undefined ? [] : [{ ...clause(place), kind: "position" }]),
  ]);
  if (change.isNullable === undefined || clausesOf(column, "auto_increment").length > 0) return column;
  return withNullability(column, change.isNullable);
}
