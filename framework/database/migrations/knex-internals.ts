// The parts of Knex's schema builder that its typings leave out. Only the knex-*.ts files use them,
// and test/database/alterations.test.ts fails if a new Knex changes them.

export interface Query {
  sql: string;
  readonly bindings?: readonly unknown[] | undefined;
  /** Makes the result from the driver's response. Knex waits for it before it runs the next query. */
  output?(this: Runner, response: unknown): unknown;
}

/** Runs the queries of one builder, on one connection. */
export interface Runner {
  readonly connection: object;
  query(query: Query): Promise<unknown>;
  ensureConnection(work: (runner: Runner, options: unknown) => unknown, options: unknown): Promise<unknown>;
}

export interface Builder {
  /** The calls made on a schema builder. Other builders have none. */
  readonly _sequence?: readonly { readonly method: string }[];
}

/** What the framework changes in each of Knex's compilers. */
export interface Corrections {
  table(compiler: TableCompiler, client: SchemaClient): TableCompiler;
  column(compiler: ColumnCompiler): ColumnCompiler;
}

export interface SchemaClient {
  runner(builder: Builder): Runner;
  tableCompiler(...parts: unknown[]): TableCompiler;
  columnCompiler(...parts: unknown[]): ColumnCompiler;
  wrapIdentifier(name: string): string;
  raw(sql: string, bindings?: unknown): { toQuery(): string };
}

export interface EnumOptions {
  readonly useNative?: boolean;
  readonly existingType?: boolean;
}

export interface ColumnCompiler {
  /** The name of the builder's method, in lower case. */
  readonly type: string;
  readonly args: readonly [name?: string, members?: readonly string[] | null, options?: EnumOptions];
  readonly modified: { defaultTo?: [unknown]; nullable?: [boolean?]; unsigned?: [] };
  readonly columnBuilder: { _method: "add" | "alter"; alterType?: boolean; alterNullable?: boolean };
  getColumnName(): string;
  getColumnType(): string;
  defaultTo(value: unknown): string | undefined;
  enu(members: readonly string[] | null | undefined, options?: EnumOptions): string;
  readonly tableCompiler: TableCompiler;
  /** Gives a check's clause for the column, or nothing if a later statement adds the check. */
  _check(predicate: string, name?: string): string;
  _pushAlterCheckQuery: (predicate: string, name?: string) => void;
}

export interface ForeignKeyOptions {
  readonly column: Names;
  readonly references: Names;
  readonly inTable: string;
  readonly keyName?: string;
  readonly onDelete?: string;
  readonly onUpdate?: string;
  readonly deferrable?: string;
}

export type Names = string | readonly string[];

/** From `addColumns` on, each method adds the queries for the table builder's method of that name. */
export interface TableCompiler {
  readonly method: string;
  readonly tableNameRaw: string;
  readonly schemaNameRaw: string | undefined;
  readonly single: { comment?: string };
  readonly grouped: { alterTable?: { method: string }[] };
  tableName(): string;
  pushQuery(query: Query | string): void;
  toSQL(): Query[];
  /** The name that an index gets by default, in quotes. */
  _indexCommand(kind: string, table: string, columns: Names): string;
  addColumns(columns: { sql: string[] }): void;
  alterColumns(columns: { sql: string[] }, compilers: ColumnCompiler[]): void;
  dropColumn(...names: Names[]): void;
  renameColumn(from: string, to: string): void;
  setNullable(name: string): void;
  dropNullable(name: string): void;
  primary(columns: Names, name?: string | { constraintName?: string }): void;
  dropIndex(columns: Names | undefined, name?: string): void;
  dropUnique(columns: Names | undefined, name?: string): void;
  dropPrimary(): void;
  dropPrimaryIfExists(): void;
  foreign(options: ForeignKeyOptions): void;
  dropForeign(columns: Names | undefined, name?: string): void;
  dropForeignIfExists(columns: Names | undefined, name?: string): void;
  check(predicate: string, bindings: unknown, name?: string): void;
  dropChecks(...names: Names[]): void;
}
