import type { Column, Constraint, Table } from "../../database/schema.ts";
import { conventionalNames, type Field, fieldsOf, keysOf } from "./fields.ts";
import type { Resource } from "./resource.ts";
import { literalFor, samplesFor } from "./samples.ts";
import { quote } from "./templates.ts";
import type { Workspace } from "./workspace.ts";

/** What a scaffold's test enters in the form with these fields, what it changes, and what it leaves out. */
export function testData(resource: Resource, entered: readonly Field[], workspace: Workspace) {
  const rows = new ParentRows(resource, workspace);
  const entry = ({ label }: Field, code: string): string =>
    `${/^\w+$/.test(label) ? label : quote(label)}: ${code}`;
  const isReference = ({ column }: Field): boolean => foreignKeyOn(resource.table, column) !== undefined;
  const filled = entered.flatMap((field) => {
    const sample = quote(samplesFor(field.column)[0]);
    if (!isReference(field)) return [entry(field, sample)];
    return field.isRequired || field.isKey
      ? [entry(field, rows.keyFor(resource.table, field) ?? sample)]
      : [];
  });
  const plain = entered.filter((field) => !isReference(field) && !field.isKey);
  const changed = plain.find(({ column }) => ["text", "integer", "date", "boolean"].includes(column.kind));
  const required = entered.find(({ isRequired, column }) => isRequired && column.kind !== "boolean");
  const changedTo = changed && quote(samplesFor(changed.column)[1]);
  return {
    parentRows: rows.statements,
    filled,
    change: changed &&
      changedTo && { property: changed.property, value: changedTo, entry: entry(changed, changedTo) },
    omission: required && entry(required, '""'),
  };
}

/** The rows that must exist before a resource's form can be filled in, as statements of a test. */
class ParentRows {
  readonly statements: string[] = [];
  readonly #made = new Set<Table>();

  constructor(
    private readonly resource: Resource,
    private readonly workspace: Workspace,
  ) {}

  /** For a column of a foreign key, the code for its value in a row of the other table. */
  keyFor(owner: Table, { column }: Field): string | undefined {
    const { tables } = this.resource;
    const { columns = [], references } = foreignKeyOn(owner, column) ?? {};
    const table = tables.find(({ name }) => name === references?.table);
    const names = table && conventionalNames(table, this.workspace);
    if (!references || !table || !names) return undefined;

    const fields = fieldsOf(table, tables, this.workspace);
    if (!this.#made.has(table)) {
      this.#made.add(table);
      const properties = fields
        .filter(({ isRequired }) => isRequired)
        .map((field) => `${field.property}: ${this.keyFor(table, field) ?? literalFor(field.column)}`);
      const call = `model(${quote(names.name)}).create({ ${properties.join(", ")} }, { validate: false })`;
      this.statements.push(`const ${names.one} = await ${call};`);
    }
    const key = (references.columns.length > 0 ? references.columns : keysOf(table))[
      columns.indexOf(column.name)
    ];
    return `${names.one}.${fields.find((field) => field.column.name === key)?.property}`;
  }
}

function foreignKeyOn({ constraints }: Table, { name }: Column): Constraint | undefined {
  return constraints.find(({ kind, columns }) => kind === "foreignKey" && columns.includes(name));
}
