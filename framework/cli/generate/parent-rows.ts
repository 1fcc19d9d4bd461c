import type { Column, Constraint, Table } from "../../database/schema/schema.ts";
import { type Field, fieldsOf } from "./fields.ts";
import { conventionalNames, keysOf } from "./links.ts";
import { memberOf, type ModelNames, objectKey } from "./names.ts";
import type { Resource } from "./resource.ts";
import { literalFor } from "./samples.ts";
import { quote } from "./templates.ts";
import type { Workspace } from "./workspace.ts";

/** The rows that must exist before a resource's form can be filled in, as statements of a test. */
export class ParentRows {
  readonly statements: string[] = [];
  /** The tables that get a row, with their models. */
  readonly models = new Map<Table, ModelNames>();
  /** The tables with a row that refers to nothing, so that the test must turn their foreign keys off. */
  readonly unchecked = new Set<string>();
  /** The columns that those rows need, and that no sample value suits. */
  readonly unfilled: string[] = [];
  /** Whether a row of the resource needs another one of its own table first, directly or not. */
  isCircular = false;
  readonly #underWay = new Set<Table>();

  constructor(
    private readonly resource: Resource,
    private readonly workspace: Workspace,
  ) {}

  /** For a foreign key in the form, the code for its value in a row of the other table, if one can be made. */
  keyFor({ column }: Field): string | undefined {
    return this.#keyFor(this.resource.table, column);
  }

  #keyFor(owner: Table, column: Column): string | undefined {
    const { resource, workspace } = this;
    const { columns = [], references } = foreignKeyOn(owner, column) ?? {};
    if (references === undefined) return undefined;
    const table = resource.tables.find(({ name }) => name === references.table);
    const isOwn = table === resource.table;
    const names = isOwn ? resource.names : table && conventionalNames(table, workspace);
    this.isCircular ||= isOwn;
    if (!table || !names || this.#underWay.has(table) || (isOwn && this.#underWay.size > 0)) {
      this.unchecked.add(owner.name);
      return undefined;
    }

    const fields = isOwn ? resource.fields : fieldsOf(names, table, resource.tables, workspace);
    if (!this.models.has(table)) this.#addRow(table, names, fields);
    const keys = references.columns.length > 0 ? references.columns : keysOf(table);
    const key = fields.find((field) => field.column.name === keys[columns.indexOf(column.name)]);
    return key && memberOf(names.one, key.property);
  }

  #addRow(table: Table, names: ModelNames, fields: readonly Field[]): void {
    this.#underWay.add(table);
    const properties = fields
      .filter(({ isRequired }) => isRequired)
      .map(({ property, column }) => `${objectKey(property)}: ${this.#valueFor(table, column)}`);
    this.#underWay.delete(table);
    this.models.set(table, names);
    const call = `model(${quote(names.name)}).create({ ${properties.join(", ")} }, { validate: false })`;
    this.statements.push(`const ${names.one} = await ${call};`);
  }

  #valueFor(table: Table, column: Column): string {
    const key = this.#keyFor(table, column);
    if (key !== undefined) return key;
    // No generated key is 0, so this one never comes to refer to the row under test.
    if (foreignKeyOn(table, column) && column.kind === "integer") return "0";
    // The form enters the first sample, which a unique column would refuse a second time.
    const literal = literalFor(column, table === this.resource.table ? 1 : 0);
    if (literal === undefined) this.unfilled.push(`${table.name}.${column.name}`);
    return literal ?? "null";
  }
}

export function foreignKeyOn({ constraints }: Table, { name }: Column): Constraint | undefined {
  return constraints.find(({ kind, columns }) => kind === "foreignKey" && columns.includes(name));
}
