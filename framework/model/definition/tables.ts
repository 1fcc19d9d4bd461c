import type { Table } from "../../database/schema/schema.ts";
import { pluralize, pluralsOf } from "../../support/text/inflection.ts";
import { tableNotFound } from "../errors.ts";
import type { DeclaredModel } from "./definition.ts";
import { camelCase, findNamed } from "./properties.ts";

/** `sales.orders` names a table in another schema. */
export function schemaOf(tableName: string | undefined): string | undefined {
  const dot = tableName?.indexOf(".") ?? -1;
  return dot < 0 ? undefined : tableName?.slice(0, dot);
}

/** A model's table: the one that it names, or else the plural of its own name. */
export function tableOf({ name, declarations, tables }: DeclaredModel, prefix: string): Table {
  const schema = schemaOf(declarations.table);
  const candidates = tables.filter((table) => table.schema === schema);
  const prefixed = (word: string): string => (prefix === "" ? word : `${prefix}_${word}`).toLowerCase();
  const declared = schema === undefined ? declarations.table : declarations.table?.slice(schema.length + 1);
  const wanted = declared ?? prefixed(pluralize(name));
  // Many existing databases name their tables in the singular, or by another plural, such as `persons`.
  for (const each of declared ? [wanted] : [wanted, ...[name, ...pluralsOf(name)].map(prefixed)]) {
    const table = findNamed(candidates, each);
    if (table !== undefined) return table;
  }
  throw tableNotFound(
    name,
    declarations.table ?? wanted,
    candidates.map((each) => each.name),
  );
}

/** A table's name in camel case and without the prefix, if a model can find it by convention. */
export function conventionalName(table: Table, prefix: string): string | undefined {
  const start = prefix === "" ? "" : `${prefix.toLowerCase()}_`;
  if (table.schema !== undefined || !table.name.toLowerCase().startsWith(start)) return undefined;
  const name = camelCase(table.name.slice(start.length));
  return /^\p{L}/u.test(name) ? name : undefined;
}
