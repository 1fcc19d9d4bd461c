import { altered, withNullability } from "./mysql-column.ts";
import { exactColumn } from "./mysql-exact-column.ts";
import { withoutReplacedChecks } from "./replaced-checks.ts";
import { type AlteredTable, columnNamed, type SchemaEditor, wasDroppedWithColumn } from "./schema-editor.ts";
import { isSameName } from "./sql-tokens.ts";
import {
  type Clause,
  type ColumnDefinition,
  columnSql,
  parseTable,
  type TableDefinition,
} from "./table-definition.ts";

const INDEXES = new Set(["primary", "unique", "key", "fulltext", "spatial", "vector"]);

async function readDefinition(table: AlteredTable): Promise<TableDefinition> {
  const [row] = await table.run<{ "Create Table"?: string }>(`show create table ${table.sql}`);
  return parseTable(row?.["Create Table"] ?? "", "mysql");
}

/** Uses one statement, so that the change is atomic. */
async function alter(table: AlteredTable, actions: readonly string[]): Promise<void> {
  await table.run(`alter table ${table.sql} ${actions.join(", ")}`);
}

const modifySql = (column: ColumnDefinition): string => `modify ${columnSql(column).trim()}`;

function dropSql(table: AlteredTable, { kind, name = "" }: Clause): string {
  if (kind === "primary") return "drop primary key";
  const what = kind === "foreign" ? "foreign key" : kind === "check" ? "constraint" : "index";
  return `drop ${what} ${table.quote(name)}`;
}

/**
 * Also drops the indexes and constraints that use the columns, as PostgreSQL does. MySQL itself would only remove
 * the column from an index, which makes a unique index stricter, and would fail on other constraints.
 */
async function dropColumns(table: AlteredTable, names: readonly string[]): Promise<void> {
  const definition = await readDefinition(table);
  const dropped = new Set(names.map((name) => columnNamed(table, definition, name)));
  const usesOne = ({ kind, columns, sql }: Clause): boolean => {
    const expression =
      kind === "foreign" ? "" : sql.slice(sql.indexOf(" (")).replace(/'(?:[^'\\]|\\.)*'/g, "");
    return [...dropped].some(
      ({ name, nameSql }) =>
        (kind !== "check" && columns.includes(name)) || expression.includes(nameSql.trim()),
    );
  };
  const gone = definition.constraints.filter((each) => each.kind !== "period" && usesOne(each));
  const kept = definition.constraints.filter((each) => !gone.includes(each));

  // A foreign key needs an index that starts with its columns.
  const serves = (index: Clause, key: Clause): boolean =>
    INDEXES.has(index.kind) && key.columns.every((name, at) => isSameName(name, index.columns[at]));
  const unindexed = kept.filter((key) => key.kind === "foreign" && !kept.some((index) => serves(index, key)));
  const unchecked: ColumnDefinition[] = [];
  for (const column of definition.columns) {
    const clauses = column.clauses.filter((each) => each.kind !== "check" || !usesOne(each));
    if (!dropped.has(column) && clauses.length < column.clauses.length)
      unchecked.push(await exactColumn(table, { ...column, clauses }));
  }
  await alter(table, [
    ...gone.map((each) => dropSql(table, each)),
    ...unindexed.map(({ columns }) => `add index (${columns.map((name) => table.quote(name)).join(", ")})`),
    ...unchecked.map(modifySql),
    ...[...dropped].map(({ name }) => `drop ${table.quote(name)}`),
  ]);
}

/** MySQL's `modify` drops every attribute that is not repeated, so each change starts from `show create table`. */
export const mysqlEditor: SchemaEditor = {
  wrapsLongDefaults: true,
  addsNamedChecksLater: true,
  dropColumns,

  renameColumn: (table, from, to) =>
    alter(table, [`rename column ${table.quote(from)} to ${table.quote(to)}`]),

  async dropIndex(table, index) {
    const indexes = (await readDefinition(table)).constraints
      .filter(({ kind }) => INDEXES.has(kind))
      .map(({ name = "primary", columns }) => ({ name, columns }));
    if (!wasDroppedWithColumn(index, indexes)) await alter(table, [`drop index ${table.quote(index.name)}`]);
  },

  async alterColumns(table, changes) {
    const definition = await readDefinition(table);
    const key = definition.constraints.find(({ kind }) => kind === "primary");
    const actions: string[] = [];
    for (const change of changes) {
      const shown = columnNamed(table, definition, change.name);
      const next = withoutReplacedChecks(table, definition, shown, change);
      const replaced = definition.constraints.filter((each) => !next.constraints.includes(each));
      const kept = columnNamed(table, next, change.name);
      const old = change.type === undefined ? await exactColumn(table, kept) : kept;
      const isNullable = key?.columns.includes(old.name) ? false : change.isNullable;
      const column = altered(old, { ...change, isNullable }, key !== undefined);
      actions.push(...replaced.map((each) => dropSql(table, each)), modifySql(column));
    }
    await alter(table, actions);
  },

  async setNullable(table, name, isNullable) {
    const old = await exactColumn(table, columnNamed(table, await readDefinition(table), name));
    await alter(table, [modifySql(withNullability(old, isNullable))]);
  },
};
