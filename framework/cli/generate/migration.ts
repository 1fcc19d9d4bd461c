import { invalidColumn } from "../errors.ts";
import { notesOnRows, refuseUnfilled, withFill } from "./added-columns.ts";
import { type NewColumn, notesOn, parseColumns, tableWith } from "./columns.ts";
import { checkedName, snakeCase } from "./names.ts";
import { type Files, render } from "./templates.ts";
import type { Workspace } from "./workspace.ts";
import type { Plan } from "./write.ts";

export const MIGRATE_NEXT = "Next, run `npx wheels db migrate`.";

/** A migration whose body follows from its name: `createPosts`, `addSlugToPosts` or `removeSlugFromPosts`. */
export async function planMigration(
  workspace: Workspace,
  given: string,
  descriptions: string[],
): Promise<Plan> {
  const name = snakeCase(checkedName("a migration", given));
  const created = /^create_(.+?)(?:_table)?$/.exec(name)?.[1];
  if (created !== undefined) {
    const columns = await columnsOfNewTable(workspace, created, descriptions);
    return {
      files: createTableMigration(workspace, created, columns),
      notes: notesOnNewTable(workspace, created, columns),
    };
  }

  const [, addedTo, removedFrom] = /^(?:add_.+_to_(.+)|remove_.+?_from_(.+))$/.exec(name) ?? [];
  const table = addedTo ?? removedFrom;
  const [first] = descriptions;
  if (table === undefined && first !== undefined) {
    throw invalidColumn(
      first,
      "Name the table too, as in `addSlugToPosts`, `removeSlugFromPosts` or `createPosts`.",
    );
  }
  const path = workspace.migrationPath(name);
  if (table === undefined || first === undefined)
    return { files: { [path]: render("migration/empty.ts", {}) }, notes: [MIGRATE_NEXT] };

  const columns = (await parseColumns(descriptions, workspace.findTable)).map(withFill);
  const data = { table: workspace.prefixed(table), columns, isRemoval: addedTo === undefined };
  if (!data.isRemoval) await refuseUnfilled(workspace, data.table, columns, descriptions);
  return {
    files: { [path]: render("migration/alter.ts", data) },
    notes: [...notesOn(columns), ...(data.isRemoval ? [] : notesOnRows(columns)), MIGRATE_NEXT],
  };
}

/** The columns described for a new table, which may refer to that table itself. */
export function columnsOfNewTable(workspace: Workspace, table: string, descriptions: readonly string[]) {
  const findTable = async (name: string) =>
    name === table ? tableWith(workspace.prefixed(table), []) : workspace.findTable(name);
  return parseColumns(descriptions, findTable, ["id", ...stampColumns(workspace)]);
}

/** The migration that makes a table with these columns, an `id` and the time stamps. */
export function createTableMigration(
  workspace: Workspace,
  table: string,
  columns: readonly NewColumn[],
): Files {
  const data = { table: workspace.prefixed(table), columns, stamps: stampColumns(workspace) };
  return { [workspace.migrationPath(`create_${table}`)]: render("migration/create.ts", data) };
}

/**
 * Notes for the developer. An overwritten migration keeps its timestamp,
 * so it may need a rollback or a rename.
 */
export function notesOnNewTable(
  workspace: Workspace,
  table: string,
  columns: readonly NewColumn[],
): string[] {
  const replaced = workspace.existingMigration(`create_${table}`);
  if (replaced === undefined) return [...notesOn(columns), MIGRATE_NEXT];
  const later = columns
    .flatMap(({ foreignKey }) => workspace.existingMigration(`create_${foreignKey?.references?.table}`) ?? [])
    .filter((path) => path > replaced);
  return [
    ...notesOn(columns),
    `If ${replaced} has run already, roll it back for its new columns to take effect.`,
    ...later.map((path) => `Then rename it to sort after ${path}, which it refers to.`),
    MIGRATE_NEXT,
  ];
}

function stampColumns({ settings }: Workspace): string[] {
  return [settings.timeStampOnCreateProperty, settings.timeStampOnUpdateProperty]
    .filter(Boolean)
    .map(snakeCase);
}
