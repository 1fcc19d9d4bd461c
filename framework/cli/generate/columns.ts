import type { Column, ColumnType, Constraint, Table } from "../../database/schema/schema.ts";
import { invalidColumn } from "../errors.ts";
import { keysOf } from "./links.ts";
import { checkedName, type ModelNames, modelNames, snakeCase } from "./names.ts";
import { quote } from "./templates.ts";
import { adviceOnModifier, adviceOnType } from "./type-advice.ts";

const TYPES: Readonly<Record<string, { method: string; sizes?: string; type: ColumnType }>> = {
  string: { method: "string", type: { kind: "text", maxLength: 255 } },
  text: { method: "text", type: { kind: "text" } },
  integer: { method: "integer", type: { kind: "integer" } },
  bigint: { method: "bigInteger", type: { kind: "bigint" } },
  float: { method: "double", type: { kind: "float" } },
  decimal: { method: "decimal", sizes: ", 12, 2", type: { kind: "decimal", precision: 12, scale: 2 } },
  boolean: { method: "boolean", type: { kind: "boolean" } },
  date: { method: "date", type: { kind: "date" } },
  time: { method: "time", type: { kind: "time" } },
  datetime: { method: "datetime", type: { kind: "datetime" } },
  uuid: { method: "uuid", type: { kind: "text", isUuid: true } },
  json: { method: "json", type: { kind: "json" } },
};

export const TYPE_NAMES = [...Object.keys(TYPES), "references"];

/** A column parsed from the command line. */
export interface NewColumn {
  readonly column: Column;
  /** The call that adds it in a migration. */
  readonly code: string;
  readonly foreignKey?: Constraint;
  /** The table that a `references` column points at, if that table is missing or has no single-column key. */
  readonly missingParent?: string;
}

/** Finds the table of a model, by the table's conventional name. */
type FindTable = (name: string) => Promise<Table | undefined>;

/** The table that a model finds by convention. */
export async function tableOfModel({ tables }: ModelNames, findTable: FindTable): Promise<Table | undefined> {
  for (const name of tables) {
    const table = await findTable(name);
    if (table !== undefined) return table;
  }
  return undefined;
}

/** Parses arguments such as `title:string:required`. `taken` lists the columns that are added automatically. */
export async function parseColumns(
  descriptions: readonly string[],
  findTable: FindTable,
  taken: readonly string[] = [],
): Promise<NewColumn[]> {
  const parsed: NewColumn[] = [];
  for (const description of descriptions) {
    const next = await parseColumn(description, findTable);
    const { name } = next.column;
    if (taken.includes(name) || parsed.some(({ column }) => column.name === name)) {
      throw invalidColumn(description, `Leave it out: the table gets a column \`${name}\` already.`);
    }
    parsed.push(next);
  }
  return parsed;
}

async function parseColumn(description: string, findTable: FindTable): Promise<NewColumn> {
  const [given = "", typeName = "string", ...modifiers] = description.split(":");
  const name = snakeCase(checkedName("a column", given));
  if (!TYPE_NAMES.includes(typeName)) throw invalidColumn(description, adviceOnType(description, TYPE_NAMES));
  const others = modifiers.filter((modifier) => modifier !== "required" && modifier !== "unique");
  // A capital letter distinguishes a model name from a misspelt modifier.
  const parentModel =
    typeName === "references" ? others.find((modifier) => /^[A-Z]/.test(modifier)) : undefined;
  const unknown = others.find((modifier) => modifier !== parentModel);
  if (unknown !== undefined) throw invalidColumn(description, adviceOnModifier(unknown));

  if (typeName !== "references") return newColumn(name, typeName, modifiers);
  const subject = name.replace(/_id$/, "");
  return reference(`${subject}_id`, modelNames(parentModel ?? subject), modifiers, findTable);
}

function newColumn(name: string, typeName: string, modifiers: readonly string[], more = ""): NewColumn {
  const { method, sizes = "", type } = TYPES[typeName] ?? { method: typeName, type: { kind: "other" } };
  const nullable = !modifiers.includes("required");
  const hasDefault = !nullable && type.kind === "boolean";
  const code = [
    `table.${method}(${quote(name)}${sizes})${more}`,
    nullable ? "" : ".notNullable()",
    hasDefault ? ".defaultTo(false)" : "",
    modifiers.includes("unique") ? ".unique()" : "",
  ].join("");
  return { code, column: { ...type, name, nullable, hasDefault, isAutoIncrement: false, isComputed: false } };
}

async function reference(
  name: string,
  names: ModelNames,
  modifiers: readonly string[],
  findTable: FindTable,
): Promise<NewColumn> {
  const parent = await tableOfModel(names, findTable);
  const keys = parent ? keysOf(parent) : [];
  const key = keys.length === 1 ? parent?.columns.find((column) => column.name === keys[0]) : undefined;
  const index = modifiers.includes("unique") ? "" : ".index()";
  if (!parent || !key)
    return { ...newColumn(name, "integer", modifiers, `.unsigned()${index}`), missingParent: names.table };

  const typeName = key.isUuid ? "uuid" : key.kind === "text" ? "string" : key.kind;
  // MySQL needs a foreign key to match its target's signedness, and Knex's auto-increment keys are unsigned.
  const sign = key.isAutoIncrement ? ".unsigned()" : "";
  const target = `.references(${quote(`${parent.name}.${key.name}`)})`;
  const references = { table: parent.name, columns: keys };
  return {
    ...newColumn(name, typeName, modifiers, sign + target + index),
    foreignKey: { name, kind: "foreignKey", columns: [name], references },
  };
}

/** The table that a migration with an `id` and these columns will make. */
export function tableWith(name: string, columns: readonly NewColumn[]): Table {
  const id = { ...newColumn("id", "integer", ["required"]).column, isAutoIncrement: true };
  return {
    schema: undefined,
    name,
    columns: [id, ...columns.map(({ column }) => column)],
    constraints: [
      { name: "primary", kind: "primary", columns: ["id"] },
      ...columns.flatMap(({ foreignKey }) => foreignKey ?? []),
    ],
  };
}

/** Notes for the developer on `references` columns that got no foreign key. */
export function notesOn(columns: readonly NewColumn[]): string[] {
  return columns
    .filter(({ missingParent }) => missingParent !== undefined)
    .map(
      ({ column, missingParent }) =>
        `There is no table \`${missingParent}\` with a single key yet, so \`${column.name}\` is a plain number. ` +
        "For a foreign key, generate that model first.",
    );
}
