import type { ColumnCompiler } from "./knex-internals.ts";
import type { ColumnChange, SchemaEditor } from "./schema-editor.ts";

/** Escapes quotes in the strings that Knex quotes without escaping. Already escaped quotes are left alone. */
export const escapeQuotes = (text: string): string =>
  text.replace(/''|\\'|'/g, (mark) => (mark === "'" ? "''" : mark));

const isPlainData = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !("isRawInstance" in value);

/** The methods of Knex's own column compiler, before a dialect overrides them. */
const baseOf = (column: ColumnCompiler): ColumnCompiler =>
  Object.getPrototypeOf(Object.getPrototypeOf(column));

/** The names of the checks on each altered column. */
const statedChecks = new WeakMap<ColumnCompiler, (string | undefined)[]>();

/** Corrects how Knex writes one column's default, enum members and checks. */
export function correctColumn(column: ColumnCompiler, editor: SchemaEditor): ColumnCompiler {
  const enu = column.enu.bind(column);
  const defaultTo = column.defaultTo.bind(column);

  // An altered enum's type may exist already, so the schema editor creates or changes it instead of Knex.
  column.enu = (members, options) =>
    enu(
      members?.map((member) => escapeQuotes(String(member))),
      column.columnBuilder._method === "alter" ? { ...options, existingType: true } : options,
    );

  column.defaultTo = (given) => {
    const value = column.type.startsWith("json") && isPlainData(given) ? JSON.stringify(given) : given;
    if (!editor.wrapsLongDefaults || !/^\w*(?:text|blob|json)\b/i.test(column.getColumnType()))
      return defaultTo(value);
    // Knex's MySQL dialect leaves this default out.
    return value === null || value === undefined
      ? undefined
      : baseOf(column)
          .defaultTo.call(column, value)
          ?.replace(/^default (.*)$/s, "default ($1)");
  };

  // Knex refuses a check on an altered column for SQLite, which takes the same statement as the others.
  column._pushAlterCheckQuery = (predicate, name) => {
    statedChecks.set(column, [...(statedChecks.get(column) ?? []), name || undefined]);
    baseOf(column)._pushAlterCheckQuery.call(column, predicate, name);
  };

  // Not for `createTableIfNotExists`, whose table may have the check already.
  if (editor.addsNamedChecksLater && column.tableCompiler.method !== "createIfNot") {
    const check = column._check.bind(column);
    column._check = (predicate, name) => {
      if (!name) return check(predicate);
      column._pushAlterCheckQuery(predicate, name);
      return "";
    };
  }
  return column;
}

/** Describes the change that a column's `.alter()` asks for. `sql` is its definition as Knex wrote it. */
export function changeOf(column: ColumnCompiler, sql: string): ColumnChange {
  const { alterType, alterNullable } = column.columnBuilder;
  const { defaultTo, nullable, unsigned } = column.modified;
  const [, members, options] = column.args;
  const declaresType = column.type === "enu" && options?.useNative && !options.existingType;
  return {
    name: column.getColumnName(),
    sql,
    type: alterType ? column.getColumnType() : undefined,
    isNullable: alterNullable ? nullable?.[0] !== false : undefined,
    defaultSql: defaultTo?.[0] === undefined ? undefined : column.defaultTo(defaultTo[0]),
    isUnsigned: unsigned !== undefined,
    isEnum: column.type === "enu",
    checkNames: statedChecks.get(column) ?? [],
    nativeMembers: declaresType ? (members ?? undefined) : undefined,
  };
}
