import { altered, withNullability } from "./mysql-column.ts";
import { withoutReplacedChecks } from "./replaced-checks.ts";
import { type AlteredTable, columnNamed, type SchemaEditor } from "./schema-editor.ts";
import { isSameName } from "./sql-tokens.ts";
import {
  type Clause,
  clausesOf,
  type ColumnDefinition,
  columnSql,
  parseClause,
  parseTable,
  type TableDefinition,
} from "./table-definition.ts";

const INDEXES = new Set(["primary", "unique", "key", "fulltext", "spatial", "vector"]);

async function readDefinition(table: AlteredTable): Promise<TableDefinition> {
  const [row] = await table.run<{ "Create Table"?: string }>(`show create table ${table.sql}`);
  return parseTable(row?.["Create Table"] ?? "", "mysql");
}

/** MariaDB shows an emoji in a default as `?`. A row of an empty copy of the column has the true text. */
async function withExactDefault(table: AlteredTable, column: ColumnDefinition): Promise<ColumnDefinition> {
  const doubtful = clausesOf(column, "default").find(({ sql }) => /^ DEFAULT '.*\?/s.test(sql));
  if (doubtful === undefined || !/char/.test(column.type)) return column;
  await table.run(`create temporary table wheels_default select ${column.nameSql} from ${table.sql} limit 0`);
  try {
    await table.run("insert into wheels_default values ()");
    const [row] = await table.run<{ hex: string }>(
      `select hex(convert(${column.nameSql} using utf8mb4)) as hex from wheels_default`,
    );
    const exact = parseClause(`default _utf8mb4 x'${row?.hex}'`, "mysql");
    return { ...column, clauses: column.clauses.map((each) => (each === doubtful ? exact : each)) };
  } finally {
    await table.run("drop temporary table wheels_default");
  }
}

/** One statement, so that it happens as a whole or not at all. */
async function alter(table: AlteredTable, actions: readonly string[]): Promise<void> {
  await table.run(`alter table ${table.sql} ${actions.join(", ")}`);
}

function dropSql(table: AlteredTable, { kind, name = "" }: Clause): string {
  if (kind === "primary") return "drop primary key";
  const what = kind === "foreign" ? "foreign key" : kind === "check" ? "constraint" : "index";
  return `drop ${what} ${table.quote(name)}`;
}

/**
 * Drops the indexes and constraints that use the columns too, as PostgreSQL does. Left to itself MySQL would take
 * the column out of an index, which makes a unique one stricter, and would refuse for the others.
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
  const unchecked = definition.columns.flatMap((column) => {
    const clauses = column.clauses.filter((each) => each.kind !== "check" || !usesOne(each));
    return dropped.has(column) || clauses.length === column.clauses.length ? [] : { ...column, clauses };
  });
  await alter(table, [
    ...gone.map((each) => dropSql(table, each)),
    ...unindexed.map(({ columns }) => `add index (${columns.map((name) => table.quote(name)).join(", ")})`),
    ...unchecked.map((column) => `modify ${columnSql(column).trim()}`),
    ...[...dropped].map(({ name }) => `drop ${table.quote(name)}`),
  ]);
}

/** MySQL's `modify` forgets whatever it is not told again, so each change starts from `show create table`. */
export const mysqlEditor: SchemaEditor = {
  wrapsLongDefaults: true,
  dropColumns,

  renameColumn: (table, from, to) =>
    alter(table, [`rename column ${table.quote(from)} to ${table.quote(to)}`]),

  async alterColumns(table, changes) {
    const definition = await readDefinition(table);
    const key = definition.constraints.find(({ kind }) => kind === "primary");
    const actions = changes.flatMap((change) => {
      const next = withoutReplacedChecks(
        table,
        definition,
        columnNamed(table, definition, change.name),
        change,
      );
      const replaced = definition.constraints.filter((each) => !next.constraints.includes(each));
      const old = columnNamed(table, next, change.name);
      const isNullable = key?.columns.includes(old.name) ? false : change.isNullable;
      const column = altered(old, { ...change, isNullable }, key !== undefined);
      return [...replaced.map((each) => dropSql(table, each)), `modify ${columnSql(column).trim()}`];
    });
    await alter(table, actions);
  },

  async setNullable(table, name, isNullable) {
    const old = await withExactDefault(table, columnNamed(table, await readDefinition(table), name));
    await alter(table, [`modify ${columnSql(withNullability(old, isNullable)).trim()}`]);
  },
};
