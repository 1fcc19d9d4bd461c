import { rebuildWouldCascade, rowsWithoutParent, tableMissing } from "./errors.ts";
import type { AlteredTable } from "./schema-editor.ts";
import { isSameName } from "./sql-tokens.ts";
import { clausesOf, parseTable, type TableDefinition, tableSql } from "./table-definition.ts";

/** A row of `sqlite_schema`. */
export interface SchemaObject {
  readonly type: "table" | "index" | "view" | "trigger";
  readonly name: string;
  readonly owner: string;
  readonly sql: string;
}

/** A row of `sqlite_sequence`: the last id that an `autoincrement` key gave out. */
interface Counter {
  readonly name: string;
  readonly last: string;
}

const HOLDING_TABLE = "wheels_held_rows";

/** The tables, indexes, views and triggers, in the order they were made. */
export function schemaObjects(table: AlteredTable): Promise<SchemaObject[]> {
  return table.run(
    "select type, name, tbl_name as owner, sql from sqlite_schema where sql is not null order by rowid",
  );
}

export async function readDefinition(table: AlteredTable): Promise<TableDefinition> {
  const tables = (await schemaObjects(table)).filter(({ sql }) => sql.startsWith("CREATE TABLE"));
  const found = tables.find(({ name }) => isSameName(name, table.name));
  if (found !== undefined && (table.schema ?? "main") === "main") return parseTable(found.sql, "standard");
  throw tableMissing(
    table.name,
    tables.map(({ name }) => name),
  );
}

async function isOn(table: AlteredTable, pragma: string): Promise<boolean> {
  return (await table.run(`select 1 from pragma_${pragma} where ${pragma}`)).length > 0;
}

/** Runs `work` in a savepoint with foreign keys off, since dropping a table would cascade like a delete. */
export async function atomically(table: AlteredTable, work: () => Promise<void>): Promise<void> {
  const wasEnforced = await isOn(table, "foreign_keys");
  const orphans = async () =>
    wasEnforced ? (await table.run(`pragma foreign_key_check(${table.quote(table.name)})`)).length : 0;
  // This pragma has no effect inside a transaction. `rebuild` checks for that.
  if (wasEnforced) await table.run("pragma foreign_keys = off");
  await table.run("savepoint wheels_alteration");
  try {
    const before = await orphans();
    await work();
    if ((await orphans()) > before) throw rowsWithoutParent(table.name);
  } catch (error) {
    // After some errors, such as a full disk, SQLite has rolled back already and the savepoint is gone.
    await table.run("rollback to wheels_alteration").catch(() => {});
    await table.run("release wheels_alteration").catch(() => {});
    if (wasEnforced) await table.run("pragma foreign_keys = on");
    throw error;
  }
  await table.run("release wheels_alteration");
  if (wasEnforced) await table.run("pragma foreign_keys = on");
}

/** Gives a table a new definition. Its rows, rowids, counter, indexes and triggers stay. Call it in {@link atomically}. */
export async function rebuild(
  table: AlteredTable,
  old: TableDefinition,
  next: TableDefinition,
): Promise<void> {
  if (tableSql(old) === tableSql(next)) return;
  if ((await isOn(table, "foreign_keys")) && (await isReferredTo(table)))
    throw rebuildWouldCascade(table.name);
  const attached = (await schemaObjects(table)).filter(
    ({ type, owner }) => type !== "table" && isSameName(owner, table.name),
  );
  const [counter] = hasAutoincrement(old) && hasAutoincrement(next) ? await readCounter(table) : [];
  const names = next.columns
    .filter((column) => clausesOf(column, "generated").length === 0)
    .filter((column) => old.columns.some(({ name }) => name === column.name))
    .map(({ name }) => table.quote(name));
  const hasRowid = !/without\s+rowid/i.test(next.options);

  // Copies the rows to untyped columns, which convert no value. Renaming the table instead would affect its views.
  const held = [...names, ...(hasRowid ? ["wheels_rowid"] : [])];
  await table.run(`create table ${HOLDING_TABLE} (${held.join()})`);
  await table.run(
    `insert into ${HOLDING_TABLE} select ${names.join()}${hasRowid ? ", _rowid_" : ""} from ${table.sql}`,
  );
  await table.run(`drop table ${table.sql}`);
  await table.run(tableSql(next));
  const [to, from] = hasRowid && !(await keyIsRowid(table)) ? [[...names, "_rowid_"], held] : [names, names];
  // `or abort` overrides an `on conflict` clause, which would drop or change rows silently.
  await table.run(
    `insert or abort into ${table.sql} (${to.join()}) select ${from.join()} from ${HOLDING_TABLE}`,
  );
  await table.run(`drop table ${HOLDING_TABLE}`);

  if (counter !== undefined) await restoreCounter(table, counter);
  for (const { sql } of attached) await table.run(sql);
}

async function isReferredTo(table: AlteredTable): Promise<boolean> {
  const sql = `select 1 from sqlite_schema t, pragma_foreign_key_list(t.name) k
    where t.type = 'table' and k."table" = ? collate nocase`;
  return (await table.run(sql, [table.name])).length > 0;
}

/** Whether the primary key is an alias of the rowid, which is the only kind that has no index. */
async function keyIsRowid(table: AlteredTable): Promise<boolean> {
  const sql = `select 1 from pragma_table_info(?) where pk
    and not exists (select 1 from pragma_index_list(?) where origin = 'pk')`;
  return (await table.run(sql, [table.name, table.name])).length > 0;
}

function hasAutoincrement({ columns, constraints }: TableDefinition): boolean {
  return [...columns.flatMap(({ clauses }) => clauses), ...constraints].some(
    ({ kind, sql }) => kind === "primary" && /\sautoincrement\b/i.test(sql),
  );
}

function readCounter(table: AlteredTable): Promise<Counter[]> {
  return table.run(
    "select name, cast(seq as text) as last from sqlite_sequence where name = ? collate nocase",
    [table.name],
  );
}

/** Restores the `autoincrement` counter. Otherwise the new table would reuse the ids of deleted rows. */
async function restoreCounter(table: AlteredTable, { name, last }: Counter): Promise<void> {
  await table.run("delete from sqlite_sequence where name = ?", [name]);
  await table.run("insert into sqlite_sequence (name, seq) values (?, cast(? as integer))", [name, last]);
}
