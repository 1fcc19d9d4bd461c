import { withoutReplacedChecks } from "./replaced-checks.ts";
import {
  type AlteredTable,
  type ColumnChange,
  columnNamed,
  type ForeignKey,
  type Index,
  type SchemaEditor,
  wasDroppedWithColumn,
} from "./schema-editor.ts";
import { isSameName } from "./sql-tokens.ts";
import { dropColumns } from "./sqlite-drop-columns.ts";
import { atomically, readDefinition, rebuild } from "./sqlite-rebuild.ts";
import {
  type Clause,
  clausesOf,
  type ColumnDefinition,
  parseClause,
  parseColumn,
  type TableDefinition,
  withoutClauses,
} from "./table-definition.ts";

const CONSTANT_DEFAULT = /^\s*default\s+(?!\(|current_)/i;

const clause = (sql: string): Clause => parseClause(sql, "standard");

function redefine(table: AlteredTable, change: (old: TableDefinition) => TableDefinition): Promise<void> {
  return atomically(table, async () => {
    const old = await readDefinition(table);
    await rebuild(table, old, change(old));
  });
}

function withColumn(
  table: AlteredTable,
  definition: TableDefinition,
  name: string,
  change: (old: ColumnDefinition) => ColumnDefinition,
): TableDefinition {
  const old = columnNamed(table, definition, name);
  return {
    ...definition,
    columns: definition.columns.map((column) => (column === old ? change(old) : column)),
  };
}

function withNullability(column: ColumnDefinition, isNullable: boolean): ColumnDefinition {
  const isRequired = clausesOf(column, "null").some(({ sql }) => /\bnot\s+null\b/i.test(sql));
  if (isRequired !== isNullable) return column;
  const others = column.clauses.filter(({ kind }) => kind !== "null");
  return { ...column, clauses: isNullable ? others : [clause("not null"), ...others] };
}

function withType(old: ColumnDefinition, type: string, isSoleKey: boolean): ColumnDefinition {
  const stated = parseColumn(`name ${type}`, "standard");
  // A key only auto-increments if its type is `integer`, so the constraint's name marks it as a bigint.
  if (isSoleKey && isSameName(old.type, "integer") && /^(?:big)?int/i.test(stated.type)) {
    const prefix = /\bbigint\b/i.test(type) ? " constraint bigint" : "";
    const sized = (each: Clause): Clause =>
      each.kind === "primary" && (each.name ?? "bigint") === "bigint"
        ? clause(prefix + each.sql.replace(/^\s*constraint\s+\S+/i, ""))
        : each;
    return { ...old, clauses: old.clauses.map(sized) };
  }
  const isRestated = ({ kind, sql }: Clause): boolean =>
    stated.clauses.some((each) => (kind === "check" ? each.sql === sql : each.kind === kind));
  const kept = old.clauses.filter((each) => !isRestated(each));
  return { ...old, type: stated.type, clauses: [...stated.clauses, ...kept] };
}

function altered(
  old: ColumnDefinition,
  change: ColumnChange,
  { constraints }: TableDefinition,
): ColumnDefinition {
  const key =
    clausesOf(old, "primary").length > 0
      ? [old.name]
      : constraints.find(({ kind }) => kind === "primary")?.columns;
  const isKey = key?.some((name) => isSameName(name, old.name)) === true;
  let column = change.type === undefined ? old : withType(old, change.type, isKey && key?.length === 1);
  // Unlike other databases, SQLite would allow nulls in a primary key.
  if (change.isNullable !== undefined && !(isKey && change.isNullable))
    column = withNullability(column, change.isNullable);
  const others = column.clauses.filter(({ kind }) => kind !== "default");
  return {
    ...column,
    clauses: change.defaultSql === undefined ? others : [...others, clause(change.defaultSql)],
  };
}

function withoutForeignKey(
  table: AlteredTable,
  old: TableDefinition,
  { name, columns }: ForeignKey,
): TableDefinition {
  const isKey = ({ kind }: Clause): boolean => kind === "foreign" || kind === "references";
  const all = [...old.constraints, ...old.columns.flatMap(({ clauses }) => clauses)].filter(isKey);
  const named = all.find((each) => name !== undefined && isSameName(each.name, name));
  return withoutClauses(old, (each, column) => {
    if (named !== undefined || !isKey(each)) return each === named;
    const own = column === undefined ? each.columns : [column.name];
    if (name === undefined) return isSameName(own.toSorted().join(), columns.toSorted().join());
    // Knex leaves foreign keys unnamed on SQLite, so this also matches the name it gives on other databases.
    return each.name === undefined && isSameName(name, `${table.name}_${own.join("_")}_foreign`);
  });
}

/** SQLite alters little in place, so most changes edit the table's `create table` and rebuild it from that. */
export const sqliteEditor: SchemaEditor = {
  dropColumns,

  async addColumn(table, sql) {
    const column = parseColumn(` ${sql}`, "standard");
    const needsRebuild =
      clausesOf(column, "primary", "unique", "generated").length > 0 ||
      clausesOf(column, "default").some((each) => !CONSTANT_DEFAULT.test(each.sql));
    if (needsRebuild) await redefine(table, (old) => ({ ...old, columns: [...old.columns, column] }));
    else await table.run(`alter table ${table.sql} add column ${sql}`);
  },

  alterColumns: (table, changes) =>
    redefine(table, (old) =>
      changes.reduce((next, change) => {
        const unchecked = withoutReplacedChecks(table, next, columnNamed(table, next, change.name), change);
        return withColumn(table, unchecked, change.name, (column) => altered(column, change, old));
      }, old),
    ),

  setNullable: (table, name, isNullable) =>
    redefine(table, (old) => withColumn(table, old, name, (column) => withNullability(column, isNullable))),

  addKey: (table, sql) =>
    redefine(table, (old) => {
      const key = clause(sql);
      // As in Knex, a new primary key takes the place of one that was declared with `primary()`.
      const others = old.constraints.filter(({ kind }) => kind !== "primary" || key.kind !== "primary");
      return { ...old, constraints: [...others, key] };
    }),

  async dropIndex(table, index) {
    const rows = await table.run<{ name: string; columns: string }>(
      `select i.name, json_group_array(coalesce(c.name, '')) as columns
       from pragma_index_list(?) i, pragma_index_info(i.name) c group by i.name`,
      [table.name],
    );
    const indexes = rows.map(({ name, columns }): Index => ({ name, columns: JSON.parse(columns) }));
    // SQLite drops an index by name alone, even if it belongs to another table.
    const ifExists = wasDroppedWithColumn(index, indexes) ? "if exists " : "";
    await table.run(`drop index ${ifExists}${table.quote(index.name)}`);
  },

  dropForeignKey: (table, key) => redefine(table, (old) => withoutForeignKey(table, old, key)),

  dropPrimaryKey: (table) => redefine(table, (old) => withoutClauses(old, ({ kind }) => kind === "primary")),
};
