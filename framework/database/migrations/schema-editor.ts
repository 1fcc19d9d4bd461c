import { columnMissing } from "./errors.ts";
import { isSameName } from "./sql-tokens.ts";
import type { ColumnDefinition, TableDefinition } from "./table-definition.ts";

/** The table of an `alterTable`, on the connection that alters it. */
export interface AlteredTable {
  readonly name: string;
  readonly schema: string | undefined;
  /** Its name in quotes, with its schema. */
  readonly sql: string;
  quote(name: string): string;
  /** Values are bound to the `?` marks. With no values, the SQL is run as it is. */
  run<Row = unknown>(sql: string, values?: readonly string[]): Promise<Row[]>;
}

/** A column that is marked `.alter()`. It states its type, nullability and default; the rest is to be kept. */
export interface ColumnChange {
  readonly name: string;
  /** The whole definition as Knex writes it, with the name. */
  readonly sql: string;
  /** The type, with any constraints that Knex counts as part of it. Undefined for `alterType: false`. */
  readonly type: string | undefined;
  /** Undefined for `alterNullable: false`. */
  readonly isNullable: boolean | undefined;
  /** As in `default 0`. */
  readonly defaultSql: string | undefined;
  readonly isUnsigned: boolean;
  readonly isEnum: boolean;
  /** The names of the checks that it declares, which Knex adds afterwards. Undefined for an unnamed check. */
  readonly checkNames: readonly (string | undefined)[];
  /** The members of an enum whose type the migration declares with `useNative`. */
  readonly nativeMembers: readonly string[] | undefined;
}

export interface ForeignKey {
  readonly name: string | undefined;
  readonly columns: readonly string[];
}

export interface Index {
  readonly name: string;
  readonly columns: readonly string[];
}

/** Replaces the Knex alterations that lose parts of a table on one database. Knex handles any that is omitted. */
export interface SchemaEditor {
  readonly addColumn?: (table: AlteredTable, sql: string) => Promise<void>;
  readonly alterColumns: (table: AlteredTable, changes: readonly ColumnChange[]) => Promise<void>;
  readonly dropColumns?: (table: AlteredTable, names: readonly string[]) => Promise<void>;
  readonly renameColumn?: (table: AlteredTable, from: string, to: string) => Promise<void>;
  readonly setNullable?: (table: AlteredTable, name: string, isNullable: boolean) => Promise<void>;
  /** Adds a primary or foreign key. */
  readonly addKey?: (table: AlteredTable, sql: string) => Promise<void>;
  readonly dropForeignKey?: (table: AlteredTable, key: ForeignKey) => Promise<void>;
  readonly dropIndex?: (table: AlteredTable, index: Index) => Promise<void>;
  readonly dropPrimaryKey?: (table: AlteredTable) => Promise<void>;
  /** Whether the default of a long text, binary or JSON column has to be in parentheses. */
  readonly wrapsLongDefaults?: boolean;
  /** Whether a new column's check has to be added afterwards if it has a name. */
  readonly addsNamedChecksLater?: boolean;
  /** Whether Knex takes a `?` for a placeholder even inside quotes. */
  readonly escapesQuestionMarks?: boolean;
}

/**
 * Whether a missing index may have been dropped along with one of its columns. Plain Knex keeps the rest of such an
 * index, so migrations written for it drop the index afterwards, and that must not fail. It is still an error for a
 * single-column index, or for one that exists under another name.
 */
export function wasDroppedWithColumn({ name, columns }: Index, indexes: readonly Index[]): boolean {
  const isMeant = (index: Index): boolean =>
    isSameName(index.name, name) ||
    (columns.length > 0 && isSameName(index.columns.toSorted().join(), columns.toSorted().join()));
  return columns.length !== 1 && !indexes.some(isMeant);
}

/** The column that an alteration names. */
export function columnNamed(
  table: AlteredTable,
  { columns }: TableDefinition,
  name: string,
): ColumnDefinition {
  const column = columns.find((each) => isSameName(each.name, name));
  if (column !== undefined) return column;
  throw columnMissing(
    table.name,
    name,
    columns.map((each) => each.name),
  );
}
