import type { Column, Constraint, Table } from "../../database/schema/schema.ts";
import { type Field, fieldsOf } from "./fields.ts";
import { conventionalNames, keysOf } from "./links.ts";
import { memberOf, type ModelNames, objectKey } from "./names.ts";
import type { Resource } from "./resource.ts";
import { literalFor } from "./samples.ts";
import { quote } from "./templates.ts";
import type { Workspace } from "./workspace.ts";

/** Builds the statements with which a scaffold's test creates the parent rows that its form needs. */
export class ParentRows {
  readonly statements: string[] = [];
  /** The tables that get a row, with their models. */
  readonly models = new Map<Table, ModelNames>();
  /** The tables whose test row has a dangling foreign key. The test must turn off their foreign key checks. */
  readonly unchecked = new Set<string>();
  /** Required columns of the parent rows that have no sample value. */
  readonly unfilled: string[] = [];
  /**
   * Whether the resource's table refers back to itself through the keys that the test fills, directly or not.
   */
  isCircular = false;
  readonly #inProgress = new Set<Table>();

  constructor(
    private readonly resource: Resource,
    private readonly workspace: Workspace,
  ) {}

  /**
   * The code for a foreign key's value, adding its parent row if needed.
   * Undefined if that row cannot be made.
   */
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
    if (!table || !names || this.#inProgress.has(table) || (isOwn && this.#inProgress.size > 0)) {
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
    this.#inProgress.add(table);
    const properties = fields
      .filter(({ isRequired }) => isRequired)
      .map(({ property, column }) => `${objectKey(property)}: ${this.#valueFor(table, column)}`);
    this.#inProgress.delete(table);
    this.models.set(table, names);
    const call = `model(${quote(names.name)}).create({ ${properties.join(", ")} }, { validate: false })`;
    this.statements.push(`const ${names.one} = await ${call};`);
  }

  #valueFor(table: Table, column: Column): string {
    const key = this.#keyFor(table, column);
    if (key !== undefined) return key;
    // Auto-increment keys are never 0, so this dangling key cannot end up pointing at the row under test.
    if (foreignKeyOn(table, column) && column.kind === "integer") return "0";
    // The form submits the first sample, so a row in the same table uses the second,
    // in case the column is unique.
    const literal = literalFor(column, table === this.resource.table ? 1 : 0);
    if (literal === undefined) this.unfilled.push(`${table.name}.${column.name}`);
    return literal ?? "null";
  }
}

export function foreignKeyOn({ constraints }: Table, { name }: Column): Constraint | undefined {
  return constraints.find(({ kind, columns }) => kind === "foreignKey" && columns.includes(name));
}
