import type { ColumnKind } from "../../database/schema/schema.ts";
import { invalidColumn } from "../errors.ts";
import type { NewColumn } from "./columns.ts";
import type { Workspace } from "./workspace.ts";

/**
 * A column to add to an existing table. A required one is added as nullable, then filled, then made required.
 */
export interface AddedColumn extends NewColumn {
  /** The value for existing rows, as source code. */
  readonly fill?: string;
}

const FILLS: Partial<Record<ColumnKind, string>> = {
  text: '""',
  integer: "0",
  bigint: "0",
  float: "0",
  decimal: "0",
  json: '"{}"',
  time: '"00:00:00"',
  date: "new Date().toISOString().slice(0, 10)",
  datetime: "new Date()",
};

const needsValue = ({ column }: NewColumn): boolean => !column.nullable && !column.hasDefault;

/**
 * Gives a required column a value for existing rows, unless they each need their own, as in a unique column.
 */
export function withFill(added: NewColumn): AddedColumn {
  const { column, code, foreignKey, missingParent } = added;
  const mustDiffer = foreignKey || missingParent || column.isUuid || code.includes(".unique()");
  const fill = needsValue(added) && !mustDiffer ? FILLS[column.kind] : undefined;
  return fill === undefined ? added : { ...added, fill, code: code.replace(".notNullable()", "") };
}

/**
 * Throws if the table has rows and a required column has no `fill`.
 * `descriptions` are the command's arguments.
 */
export async function refuseUnfilled(
  workspace: Workspace,
  table: string,
  columns: readonly AddedColumn[],
  descriptions: readonly string[],
): Promise<void> {
  const unfilled = descriptions[columns.findIndex((each) => needsValue(each) && each.fill === undefined)];
  if (unfilled === undefined || !(await workspace.hasRows(table))) return;
  throw invalidColumn(
    unfilled,
    `\`${table}\` has rows, and no one default suits them all. Generate the column without \`:required\`, ` +
      "then have the migration give each row a value and call `table.dropNullable`.",
  );
}

/** Notes for the developer on how required columns affect existing rows. */
export function notesOnRows(columns: readonly AddedColumn[]): string[] {
  return columns
    .filter(needsValue)
    .map(({ column, fill }) =>
      fill === undefined
        ? `\`${column.name}\` is required and has no default, so it can only be added where the table is empty.`
        : `Existing rows get ${fill.startsWith("new") ? `the current ${column.kind}` : fill} for \`${column.name}\`. ` +
          "Change that in the migration if they need another value.",
    );
}
