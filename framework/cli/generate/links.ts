import type { Column, Table } from "../../database/schema/schema.ts";
import { singularAmong } from "../../support/text/inflection.ts";
import { foldName } from "../../support/text/names.ts";
import { camelCase, isIdentifier, type ModelNames, modelNames } from "./names.ts";
import { isReserved } from "./property-names.ts";
import type { Workspace } from "./workspace.ts";

/** A foreign key that can be a `belongsTo`. */
export interface Link {
  readonly table: Table;
  readonly names: ModelNames;
  /** The name for `belongsTo`. */
  readonly association: string;
}

/** The columns of a table's primary key. */
export function keysOf(table: Table): readonly string[] {
  return table.constraints.find(({ kind }) => kind === "primary")?.columns ?? [];
}

/** A table's `belongsTo` links, by column. `tables` are those that its foreign keys may refer to. */
export function linksOf(table: Table, tables: readonly Table[], workspace: Workspace): Map<Column, Link> {
  const taken = new Set(table.columns.map(({ name }) => foldName(name)));
  const links = new Map<Column, Link>();
  for (const column of table.columns) {
    const { parent, key } = targetOf(column, table, tables) ?? {};
    if (parent === undefined || key === undefined) continue;
    const subject = camelCase(
      column.name.replace(new RegExp(`_?(?:id|${key.replace(/\W/g, "")})$`, "i"), ""),
    );
    const names = conventionalNames(parent, workspace, subject);
    const association = [subject, names?.name ?? ""].find(
      (wanted) => isIdentifier(wanted) && !isReserved(wanted) && !taken.has(foldName(wanted)),
    );
    if (names === undefined || association === undefined) continue;
    taken.add(foldName(association));
    links.set(column, { table: parent, names, association });
  }
  return links;
}

/** The table and key that a column refers to. Only for a single-column foreign key to a whole primary key. */
function targetOf(column: Column, table: Table, tables: readonly Table[]) {
  const { references } =
    table.constraints.find(({ references, columns }) => references && columns.join() === column.name) ?? {};
  const parent = tables.find(({ name }) => name === references?.table);
  const [key, ...otherKeys] = parent ? keysOf(parent) : [];
  return otherKeys.length === 0 && (references?.columns[0] ?? key) === key ? { parent, key } : undefined;
}

/**
 * The names of the model that would use this table by convention, if any. `subject` is the foreign key's name
 * without `Id`, a hint for the singular.
 */
export function conventionalNames(
  { name }: Table,
  workspace: Workspace,
  subject = "",
): ModelNames | undefined {
  try {
    const plural = name.slice(workspace.prefixed("").length);
    const singular = singularAmong(plural, workspace.models) ?? singularAmong(plural, [subject]);
    const names = modelNames(plural, singular ? [singular] : []);
    return isFoundByName(names, name, workspace) ? names : undefined;
  } catch {
    // The table's name is not a valid model name, so the foreign key stays a plain field.
    return undefined;
  }
}

/** Whether the model finds this table by convention, under a plural or singular name. */
export function isFoundByName(names: ModelNames, table: string, workspace: Workspace): boolean {
  return names.tables.some((name) => foldName(workspace.prefixed(name)) === foldName(table));
}
