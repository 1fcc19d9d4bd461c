import type { Column, ColumnKind, Constraint, Table } from "../../database/schema.ts";
import { upperFirst } from "../../support/names.ts";
import { inWords } from "./names.ts";
import type { Resource } from "./model.ts";
import { conventionalNames, type Field, fieldsOf, keysOf } from "./resource.ts";
import { quote } from "./templates.ts";
import type { Workspace } from "./workspace.ts";

type Pair = readonly [string | number | boolean, string | number | boolean];

const SAMPLES: Partial<Record<ColumnKind, Pair>> = {
  integer: [3, 4],
  bigint: [3, 4],
  float: [1.5, 2.5],
  boolean: [true, false],
  date: ["2030-01-15", "2030-02-20"],
  time: ["09:30", "14:45"],
  datetime: ["2030-01-15T09:30", "2030-02-20T14:45"],
  json: ["[1]", "[2]"],
};

/** Two values that a column takes from a form, for a test to enter and then to change to. */
export function samplesFor({ kind, name, values, isUuid, maxLength, precision, scale }: Column): Pair {
  if (values) return [values[0] ?? "", values.at(-1) ?? ""];
  if (isUuid) return ["00000000-0000-4000-8000-000000000001", "00000000-0000-4000-8000-000000000002"];
  if (kind === "decimal") {
    const fraction = scale === 0 ? "" : ".5";
    return precision !== undefined && precision === scale ? ["0.1", "0.2"] : [`1${fraction}`, `2${fraction}`];
  }
  const text = (word: string): string =>
    (/email/i.test(name) ? `${word}@example.com` : `${upperFirst(word)} ${inWords(name)}`)
      .slice(0, maxLength)
      .trim();
  return SAMPLES[kind] ?? [text("first"), text("second")];
}

/** The rows that must exist before a resource's form can be filled in, as statements of a test. */
export class ParentRows {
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

export function foreignKeyOn({ constraints }: Table, { name }: Column): Constraint | undefined {
  return constraints.find(({ kind, columns }) => kind === "foreignKey" && columns.includes(name));
}

function literalFor(column: Column): string {
  const [sample] = samplesFor(column);
  if (column.kind === "datetime") return "new Date()";
  if (column.kind === "binary") return 'Buffer.from("x")';
  return column.kind === "bigint" ? `${sample}n` : quote(sample);
}
