import { compileFunction } from "node:vm";
import type { Row } from "../../database/statement.ts";
import type { Definition } from "../definition/definition.ts";
import { objectionHooks } from "../definition/objection-hooks.ts";
import type { Property } from "../definition/properties.ts";
import { markStored } from "./changes.ts";
import { attachRow, type RowReader, type Values } from "./state.ts";

/** A property and its index in a row. */
export interface Field {
  readonly property: Property;
  readonly index: number;
  /** False for one that was loaded only to tell rows apart, or to join them. */
  readonly isShown: boolean;
}

export function fieldValue({ property, index }: Field, row: Row): unknown {
  const stored = row[index];
  return stored === null ? null : property.decode(stored);
}

/** Turns rows of one shape into records. */
export class RowMapper implements RowReader {
  readonly #definition: Definition;
  readonly #fields: ReadonlyMap<string, Field>;
  readonly record: (row: Row) => Values;

  constructor(definition: Definition, fields: readonly Field[]) {
    this.#definition = definition;
    this.#fields = new Map(fields.map((field) => [field.property.name, field]));
    const shown = fields.filter((field) => field.isShown);
    this.record = objectionHooks(definition).parses ? (row) => this.#parse(shown, row) : this.#compile(shown);
  }

  value(row: Row, name: string): unknown {
    const field = this.#fields.get(name);
    return field && fieldValue(field, row);
  }

  values(row: Row): Values {
    const values: Values = {};
    for (const [name, field] of this.#fields) values[name] = fieldValue(field, row);
    return values;
  }

  /** Generates code that assigns each property by name, which is several times faster than a loop. */
  #compile(fields: readonly Field[]): (row: Row) => Values {
    const decoders = fields.map((_, at) => `decode${at}`);
    const copies = fields.map(
      ({ property, index }, at) =>
        `record[${JSON.stringify(property.name)}] = row[${index}] === null ? null : ${decoders[at]}(row[${index}]);`,
    );
    const body = `return (row) => { const record = new Class(); attachRow(record, layout, row); ${copies.join(" ")} return record; };`;
    const make = compileFunction(body, ["Class", "attachRow", "layout", ...decoders]);
    return make(this.#definition.Class, attachRow, this, ...fields.map(({ property }) => property.decode));
  }

  /** For a model with its own `$parseDatabaseJson`, which takes values by column name. */
  #parse(fields: readonly Field[], row: Row): Values {
    const record = new this.#definition.Class();
    const byColumn = fields.map((field) => [
      field.property.column?.name ?? field.property.name,
      fieldValue(field, row),
    ]);
    const values = Object.assign(record, record.$parseDatabaseJson(Object.fromEntries(byColumn)));
    attachRow(record, this, row);
    markStored(this.#definition, values);
    return values;
  }
}
