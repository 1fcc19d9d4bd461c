import { columnMissing } from "./errors.ts";
import { defineEnum } from "./postgres-enum.ts";
import { isReplaced } from "./replaced-checks.ts";
import type { AlteredTable, ColumnChange, SchemaEditor } from "./schema-editor.ts";
import { clausesOf, parseColumn } from "./table-definition.ts";

interface Column {
  readonly name: string;
  readonly type: string;
  /** Null unless it differs from that of the type. */
  readonly collation: string | null;
  /** The sequence of a serial or identity column. */
  readonly sequence: string | null;
  readonly isGenerated: boolean;
  readonly isKey: boolean;
  /** The checks on this column alone. */
  readonly checks: readonly { name: string; sql: string }[];
}

const COLUMNS = `
  select a.attname as name, format_type(a.atttypid, a.atttypmod) as type,
    case when a.attcollation <> t.typcollation then cast(cast(a.attcollation as regcollation) as text) end as collation,
    pg_get_serial_sequence(cast(cast(a.attrelid as regclass) as text), a.attname) as sequence,
    a.attgenerated <> '' as "isGenerated",
    a.attidentity <> '' or exists (select from pg_constraint k
      where k.conrelid = a.attrelid and k.contype = 'p' and a.attnum = any(k.conkey)) as "isKey",
    (select coalesce(json_agg(json_build_object('name', k.conname, 'sql', pg_get_constraintdef(k.oid))), '[]')
     from pg_constraint k where k.conrelid = a.attrelid and k.contype = 'c' and k.conkey = array[a.attnum]) as checks
  from pg_attribute a join pg_type t on t.oid = a.atttypid
  where a.attrelid = cast(? as regclass) and a.attnum > 0 and not a.attisdropped`;

/** Matches PostgreSQL's rendering of an enum's `check (name in ('a', 'b'))`, with one member or more. */
const MEMBER_LIST =
  /^CHECK \(+(?:"[^"]+"|\w+)(?:\)::text)? = (?:ANY \(+ARRAY\[)?(?:\(?'(?:[^']|'')*'(?:\)?::(?:text|character varying))+(?:, )?)+(?:[\])]|::text\[\])+$/;

const TEXT = /^(?:text|citext|varchar|char|character)\b/i;
const SERIALS: Readonly<Record<string, string>> = { serial: "integer", bigserial: "bigint" };

/** Compares types through `explain`, which prints a type's canonical name whichever alias was used. */
async function isSameType(table: AlteredTable, first: string, second: string): Promise<boolean> {
  const [row] = await table.run<{ "QUERY PLAN": [{ Plan: { Output: string[] } }] }>(
    `explain (verbose, format json) select cast(null as ${first}), cast(null as ${second})`,
  );
  return new Set(row?.["QUERY PLAN"][0].Plan.Output).size === 1;
}

function checkActions(table: AlteredTable, old: Column, change: ColumnChange): string[] {
  // PostgreSQL calls a check that was written without a name `table_column_check`.
  const checks = old.checks.map(({ name, sql }) => ({
    name,
    isInline: /_check\d*$/.test(name),
    listsMembers: MEMBER_LIST.test(sql),
  }));
  const replaced = checks.filter((check) => isReplaced(table, change, old.type, check));
  // An enum's new list keeps the name of the old one.
  const list = replaced.find(({ listsMembers }) => listsMembers);
  const stated = clausesOf(parseColumn(`name ${change.type ?? ""}`, "standard"), "check");
  return [
    ...replaced.map(({ name }) => `drop constraint ${table.quote(name)}`),
    ...stated.map(
      ({ sql }) => `add ${list && change.isEnum ? `constraint ${table.quote(list.name)}` : ""}${sql}`,
    ),
  ];
}

async function typeActions(
  table: AlteredTable,
  old: Column,
  typeSql: string,
  isEnum: boolean,
): Promise<string[]> {
  const stated = parseColumn(`name ${typeSql}`, "standard");
  const type = (old.sequence === null ? undefined : SERIALS[stated.type]) ?? stated.type;
  const [collate] = clausesOf(stated, "collate");
  // PostgreSQL refuses to set the type of a column that a view reads, even to the type that it has.
  if (collate === undefined && (await isSameType(table, old.type, type))) return [];

  const name = table.quote(old.name);
  const collation =
    collate?.sql ?? (old.collation !== null && TEXT.test(type) ? ` collate ${old.collation}` : "");
  // A cast to `varchar(n)` would cut longer values short. Assigning text to it refuses them.
  const cast = TEXT.test(type) && !type.endsWith("]") ? "text" : isEnum ? `text::${type}` : type;
  return [`alter ${name} type ${type}${collation}${old.isGenerated ? "" : ` using ${name}::${cast}`}`];
}

async function alterColumn(table: AlteredTable, change: ColumnChange): Promise<void> {
  const { type, nativeMembers, defaultSql, isNullable } = change;
  const oldEnum = type && nativeMembers && (await defineEnum(table, type, nativeMembers));
  const columns = await table.run<Column>(COLUMNS, [table.sql]);
  const old = columns.find(({ name }) => name === change.name);
  if (old === undefined)
    throw columnMissing(
      table.name,
      change.name,
      columns.map(({ name }) => name),
    );

  const alter = `alter ${table.quote(old.name)}`;
  const stated = parseColumn(`name ${type ?? old.type}`, "standard").type;
  const counter = /^(?:smallint|integer|bigint)$/.exec(SERIALS[stated] ?? stated)?.[0];
  const keepsSequence = old.sequence !== null && counter !== undefined;
  const actions = [
    ...(old.isGenerated || keepsSequence ? [] : [`${alter} drop default`]),
    ...(type === undefined ? [] : await typeActions(table, old, type, change.isEnum)),
    ...checkActions(table, old, change),
    ...(defaultSql === undefined ? [] : [`${alter} set ${defaultSql}`]),
    ...(isNullable === undefined || old.isKey ? [] : [`${alter} ${isNullable ? "drop" : "set"} not null`]),
  ];
  if (actions.length > 0) await table.run(`alter table ${table.sql} ${actions.join(", ")}`);
  if (keepsSequence && counter !== old.type) await table.run(`alter sequence ${old.sequence} as ${counter}`);
  if (oldEnum) await table.run(`drop type ${oldEnum}`);
}

/** Knex's `.alter()` would drop a column's collation and auto-increment, and cannot change an enum. */
export const postgresEditor: SchemaEditor = {
  escapesQuestionMarks: true,
  async alterColumns(table, changes) {
    for (const change of changes) await alterColumn(table, change);
  },
};
