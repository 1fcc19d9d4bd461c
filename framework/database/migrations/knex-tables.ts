import { changeOf, escapeQuotes } from "./knex-columns.ts";
import type { ForeignKeyOptions, Names, Runner, SchemaClient, TableCompiler } from "./knex-internals.ts";
import type { AlteredTable, SchemaEditor } from "./schema-editor.ts";
import { unquote } from "./sql-tokens.ts";

const listOf = (...names: (Names | undefined)[]): string[] => names.flatMap((each) => each ?? []);

/** Matches `E'…'` strings, and other quoted text so that it can be skipped. */
const QUOTED = /\bE'(?:[^'\\]|''|\\.)*'|'[^']*'|"[^"]*"/gs;

/**
 * Escapes each `?` as `\?`, so that Knex does not read it as a placeholder. Knex removes every backslash before a
 * `?`, so inside `E'…'` the octal escape `\077` is used instead.
 */
function escapeMarks(sql: string): string {
  const numbered = (text: string) => text.replace(/\\.|\?/gs, (mark) => (mark === "?" ? "\\077" : mark));
  return sql
    .replace(QUOTED, (text) => (text.startsWith("E") ? numbered(text) : text))
    .replace(/(?<!\\)\?/g, "\\?");
}

/** PostgreSQL's driver wraps its rows in a result. For a statement without rows, the others give a summary. */
function rowsOf<Row>(response: unknown): Row[] {
  const rows: unknown = Array.isArray(response) ? response : Reflect.get(Object(response), "rows");
  return Array.isArray(rows) ? rows : [];
}

function alteredTable(
  compiler: TableCompiler,
  client: SchemaClient,
  editor: SchemaEditor,
  runner: Runner,
): AlteredTable {
  return {
    name: compiler.tableNameRaw,
    schema: compiler.schemaNameRaw,
    sql: compiler.tableName(),
    quote: (name) => client.wrapIdentifier(name),
    async run(text, bindings) {
      const sql = bindings === undefined && editor.escapesQuestionMarks ? escapeMarks(text) : text;
      return rowsOf(await runner.query({ sql, bindings, output: (response) => response }));
    },
  };
}

function keySql(client: SchemaClient, name: string | undefined, kind: string, columns: Names): string {
  const constraint = name ? `constraint ${client.wrapIdentifier(name)} ` : "";
  return `${constraint}${kind} (${listOf(columns)
    .map((column) => client.wrapIdentifier(column))
    .join(", ")})`;
}

function foreignKeySql(client: SchemaClient, key: ForeignKeyOptions): string {
  return [
    keySql(client, key.keyName, "foreign key", key.column),
    keySql(client, undefined, `references ${client.wrapIdentifier(key.inTable)}`, key.references),
    key.onDelete && `on delete ${key.onDelete}`,
    key.onUpdate && `on update ${key.onUpdate}`,
    key.deferrable === "deferred" && "deferrable initially deferred",
  ]
    .filter(Boolean)
    .join(" ");
}

/** Moves a `dropColumn` after the index and constraint drops that follow it, since it would remove those too. */
function dropColumnsLast(statements: { method: string }[]): void {
  for (let at = statements.length - 2; at >= 0; at--) {
    if (statements[at]?.method !== "dropColumn") continue;
    let to = at;
    while (/^drop(?:Index|Unique|Foreign|Primary|Checks)/.test(statements[to + 1]?.method ?? "")) to++;
    statements.splice(to, 0, ...statements.splice(at, 1));
  }
}

/** Replaces Knex's alteration methods with those that the schema editor implements. */
function delegate(compiler: TableCompiler, client: SchemaClient, editor: SchemaEditor): void {
  // An editor must read the table before it knows its SQL, so it runs in the `output` callback of a dummy query.
  const later = (work: (table: AlteredTable) => Promise<void>): void =>
    compiler.pushQuery({
      sql: "select 1",
      output() {
        return work(alteredTable(compiler, client, editor, this));
      },
    });
  const {
    addColumn,
    alterColumns,
    dropColumns,
    renameColumn,
    setNullable,
    addKey,
    dropIndex,
    dropForeignKey,
    dropPrimaryKey,
  } = editor;

  compiler.alterColumns = ({ sql }, columns) => {
    const changes = columns.map((column, at) => changeOf(column, sql[at] ?? ""));
    if (changes.length > 0) later((table) => alterColumns(table, changes));
  };
  if (addColumn)
    compiler.addColumns = ({ sql }) => sql.forEach((each) => later((table) => addColumn(table, each)));
  if (dropColumns) compiler.dropColumn = (...names) => later((table) => dropColumns(table, listOf(...names)));
  if (renameColumn) compiler.renameColumn = (from, to) => later((table) => renameColumn(table, from, to));
  if (setNullable) {
    compiler.setNullable = (name) => later((table) => setNullable(table, name, true));
    compiler.dropNullable = (name) => later((table) => setNullable(table, name, false));
  }
  if (addKey) {
    compiler.foreign = (key) => later((table) => addKey(table, foreignKeySql(client, key)));
    compiler.primary = (columns, options) => {
      const name = typeof options === "object" ? options.constraintName : options;
      later((table) => addKey(table, keySql(client, name, "primary key", columns)));
    };
  }
  if (dropIndex) {
    const dropping = (kind: string) => (given: Names | undefined, name?: string) => {
      const columns = listOf(given);
      const usual = unquote(compiler._indexCommand(kind, compiler.tableNameRaw, columns));
      later((table) => dropIndex(table, { name: name || usual, columns }));
    };
    compiler.dropIndex = dropping("index");
    compiler.dropUnique = dropping("unique");
  }
  if (dropForeignKey) {
    compiler.dropForeign = compiler.dropForeignIfExists = (columns, name) =>
      later((table) => dropForeignKey(table, { name, columns: listOf(columns) }));
  }
  if (dropPrimaryKey) compiler.dropPrimary = compiler.dropPrimaryIfExists = () => later(dropPrimaryKey);
}

/** Corrects how Knex makes or alters one table. */
export function correctTable(
  compiler: TableCompiler,
  client: SchemaClient,
  editor: SchemaEditor,
): TableCompiler {
  if (compiler.single.comment) compiler.single.comment = escapeQuotes(compiler.single.comment);
  if (editor.escapesQuestionMarks) {
    const toSQL = compiler.toSQL.bind(compiler);
    compiler.toSQL = () =>
      toSQL().map((query) => (query.bindings?.length ? query : { ...query, sql: escapeMarks(query.sql) }));
  }
  if (compiler.method !== "alter") return compiler;

  dropColumnsLast(compiler.grouped.alterTable ?? []);
  delegate(compiler, client, editor);
  const alter = (action: string): void => compiler.pushQuery(`alter table ${compiler.tableName()} ${action}`);
  // Knex ignores a check's bindings here, and makes an invalid name for one that has none.
  compiler.check = (predicate, bindings, name) =>
    alter(`add ${name ? `constraint ${name} ` : ""}check (${client.raw(predicate, bindings).toQuery()})`);
  // SQLite takes one action in a statement.
  compiler.dropChecks = (...names) => listOf(...names).forEach((name) => alter(`drop constraint ${name}`));
  return compiler;
}
