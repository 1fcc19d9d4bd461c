import { LRUCache } from "lru-cache";
import { mayBeLargeInteger } from "../../database/schema/schema.ts";
import { Bindings, marker, type Statement } from "../../database/statement.ts";
import { encode } from "../../database/values/decode.ts";
import { type Definition, perDefinition } from "../definition/definition.ts";
import type { ColumnProperty } from "../definition/properties.ts";
import { findRecord } from "../query/finders.ts";
import { fieldValue } from "../record/row-mapper.ts";
import type { Values } from "../record/state.ts";

/** Writes one record's row. `insert` and `update` return the stored values; `update` undefined if no row matched. */
export interface RowWriter {
  readonly insert: (record: Values, columns: readonly ColumnProperty[]) => Promise<Values>;
  readonly update: (record: Values, changes: Values, where: Values) => Promise<Values | undefined>;
  readonly delete: (record: Values, where: Values) => Promise<boolean>;
}

const inserts = perDefinition(() => new LRUCache<string, Statement>({ max: 50 }));

function recordWrite({ database }: Definition, sql: string, hasLargeIntegers = true): Statement {
  const statement = database.statement(sql, hasLargeIntegers);
  statement.storesEncodedValues = true;
  return statement;
}

function insertStatement(definition: Definition, columns: readonly ColumnProperty[]): Statement {
  const { database, tableSql, keys } = definition;
  const { dialect } = database;
  const shape = `${dialect.returnsRows}${columns.map(({ name }) => name).join("\0")}`;
  let statement = inserts(definition).get(shape);
  if (statement !== undefined) return statement;
  const quoted = (properties: readonly ColumnProperty[]) =>
    properties.map(({ column }) => dialect.quote(column.name));
  const values = columns.map((_, at) => marker(at));
  const sql = dialect.insert({
    table: tableSql,
    columns: quoted(columns),
    values,
    returning: definition.columns.map(({ column }) => dialect.selectable(dialect.quote(column.name), column)),
    keys: quoted(keys),
  });
  statement = recordWrite(
    definition,
    sql,
    definition.columns.some(({ type }) => mayBeLargeInteger(type)),
  );
  inserts(definition).set(shape, statement);
  return statement;
}

/** The values of the row with this key, read afresh. Calculated properties are left out. */
export async function readBack(definition: Definition, key: Values): Promise<Values | undefined> {
  const found = await findRecord(definition, {
    where: key,
    select: definition.columns.map(({ name }) => name),
    includeSoftDeletes: true,
    callbacks: false,
    uncached: true,
  });
  return found && { ...found };
}

/** Inserts these columns of a record, and gives the row as it was stored. */
export async function insertRow(
  definition: Definition,
  record: Values,
  columns: readonly ColumnProperty[],
): Promise<Values> {
  const { database, keys } = definition;
  const statement = insertStatement(definition, columns);
  const { rows, generatedKey } = await database.write(
    statement,
    columns.map(({ name, type }) => encode(record[name], type)),
  );
  const stored: Values = {};
  const [row] = rows;
  if (row?.length === definition.columns.length) {
    for (const [index, property] of definition.columns.entries())
      stored[property.name] = fieldValue({ property, index, isShown: true }, row);
    return stored;
  }
  for (const key of keys)
    stored[key.name] = columns.includes(key)
      ? record[key.name]
      : generatedKey
        ? key.decode(generatedKey)
        : null;
  return (keys.length > 0 && (await readBack(definition, stored))) || stored;
}

function equalities(
  { database }: Definition,
  values: Iterable<readonly [ColumnProperty, unknown]>,
  bindings: Bindings,
  isTest: boolean,
): string {
  const parts = [...values].map(([{ column }, value]) => {
    const name = database.dialect.quote(column.name);
    if (isTest && value === null) return `${name} is null`;
    const stored = encode(value, column);
    // Compares a date-time exactly as stored, so that it does not match a row with the same instant in another
    // format.
    return isTest && column.kind !== "datetime"
      ? database.dialect.compare(name, "=", stored, column, bindings.bind)
      : `${name} = ${bindings.bind(stored)}`;
  });
  return parts.join(isTest ? " and " : ", ");
}

const byProperty = (definition: Definition, values: Readonly<Values>) =>
  Object.entries(values).map(([name, value]) => [definition.column(name), value] as const);

/** Changes the row that has the values in `where`. Says whether there was one. */
export async function updateRow(
  definition: Definition,
  changes: Readonly<Values>,
  where: Readonly<Values>,
): Promise<boolean> {
  const { database, tableSql } = definition;
  const bindings = new Bindings();
  const set = equalities(definition, byProperty(definition, changes), bindings, false);
  const sql = `update ${tableSql} set ${set} where ${equalities(definition, byProperty(definition, where), bindings, true)}`;
  return (await database.write(recordWrite(definition, sql), bindings.values)).count > 0;
}

export async function deleteRow(definition: Definition, where: Readonly<Values>): Promise<boolean> {
  const { database, tableSql } = definition;
  const bindings = new Bindings();
  const sql = `delete from ${tableSql} where ${equalities(definition, byProperty(definition, where), bindings, true)}`;
  return (await database.write(recordWrite(definition, sql), bindings.values)).count > 0;
}
