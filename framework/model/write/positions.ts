import { ConstraintViolation } from "../../database/errors.ts";
import { listOf } from "../../support/utilities/lists.ts";
import type { Association } from "../definition/association.ts";
import type { Definition } from "../definition/definition.ts";
import type { ColumnProperty } from "../definition/properties.ts";
import { find } from "../query/find.ts";
import { not, NOTHING } from "../query/conditions/operators.ts";
import { calculate } from "../query/calculations.ts";
import { differs, restoreOnRollback } from "../record/changes.ts";
import { storedKey } from "../record/keys.ts";
import { heldRecords, linkValues } from "../record/links.ts";
import { isNew, stateOf, storedValue, type Values } from "../record/state.ts";
import { addProblem } from "../validation/messages.ts";
import { storableValue } from "../values/limits.ts";
import { Problem } from "../values/problem.ts";
import { updateRow } from "./statements.ts";
import { reportViolation } from "./violations.ts";

/** The children whose position is changing, in a list whose positions must be unique. */
export interface Reordering {
  readonly association: Association;
  readonly position: ColumnProperty;
  readonly moving: readonly Values[];
}

const EVERY_ROW = { includeSoftDeletes: true, callbacks: false, uncached: true };

/** The columns of each unique index and uniqueness rule that covers a property. */
function uniqueSets(definition: Definition, property: ColumnProperty): ColumnProperty[][] {
  const { table, columns, declarations } = definition;
  const indexes = table.constraints
    .filter(({ kind }) => kind === "unique" || kind === "primary")
    .map((index) => columns.filter(({ column }) => index.columns.includes(column.name)));
  const rules = declarations.rules
    .filter(({ kind }) => kind === "uniqueness")
    .map((rule) =>
      [rule.property, ...listOf<string>(Reflect.get(rule.options, "scope"))].flatMap(
        (name) => definition.findColumn(name) ?? [],
      ),
    );
  return [...indexes, ...rules].filter((set) => set.includes(property));
}

/** Undefined if nothing moves, or if positions need not be unique. */
export function reorderingOf(association: Association, parent: Values): Reordering | undefined {
  const { name, target, nested } = association;
  if (nested?.sortProperty === undefined) return undefined;
  const position = target.column(nested.sortProperty);
  if (uniqueSets(target, position).length === 0) return undefined;
  const moving = heldRecords(parent[name]).filter((child) => {
    const { stored, isMarkedForDeletion } = stateOf(child);
    return !isMarkedForDeletion && differs(target, child, stored, position);
  });
  return moving.length === 0 ? undefined : { association, position, moving };
}

/** Whether a child is moving to a position that another child is leaving in the same save. */
export function takesFreedPosition(
  { association, position: { name }, moving }: Reordering,
  parent: Values,
  child: Values,
): boolean {
  const isWanted = (value: unknown): boolean => Number(value) === Number(child[name]);
  const isLeaving = (other: Values) => moving.includes(other) || stateOf(other).isMarkedForDeletion;
  return (
    moving.includes(child) &&
    !moving.some((other) => other !== child && isWanted(other[name])) &&
    heldRecords(parent[association.name]).some((each) => isLeaving(each) && isWanted(storedValue(each, name)))
  );
}

/** The highest position within the uniqueness scope, which may cover more rows than this parent's children. */
async function highestStored({ association: { target }, position }: Reordering, link: Values) {
  const sets = uniqueSets(target, position);
  const scope = Object.entries(link).filter(([name]) =>
    sets.every((set) => set.includes(target.column(name))),
  );
  const where = Object.fromEntries(scope);
  return Number(await calculate(target, "maximum", position.name, { ...EVERY_ROW, where }));
}

/**
 * Moves the rows that hold a wanted position past the end of the list, since a database checks a unique index
 * after each row. A child gets its real position when it is saved. A soft-deleted row stays at the end.
 */
export async function freePositions(reordering: Reordering, parent: Values): Promise<boolean> {
  const { association, position, moving } = reordering;
  const { target } = association;
  const { name, type } = position;
  const link = linkValues(association, parent);
  const deleted = target.deletedAt
    ? await find(target, {
        ...EVERY_ROW,
        where: link ? { ...link, [target.deletedAt.name]: not(null) } : NOTHING,
      })
    : [];
  const wanted = new Set(moving.map((child) => Number(child[name])).filter(Number.isFinite));
  const inTheWay = [...moving, ...deleted].filter(
    (row) => !isNew(row) && wanted.has(Number(storedValue(row, name))),
  );
  if (inTheWay.length === 0) return true;

  let last = await highestStored(reordering, link ?? {});
  for (const row of inTheWay) {
    last++;
    while (wanted.has(last) && Number.isSafeInteger(last)) last++;
    const spare = { [name]: storableValue(last, type, "UTC") };
    // A soft-deleted row is not in the form, so its error goes on a row that is.
    const shown = moving.includes(row) ? row : (moving[0] ?? row);
    if (spare[name] instanceof Problem) {
      addProblem(target, shown, name, spare[name]);
      return false;
    }
    try {
      await updateRow(target, spare, storedKey(target, row));
    } catch (error) {
      if (!(error instanceof ConstraintViolation)) throw error;
      await reportViolation(target, shown, error.violation);
      return false;
    }
    restoreOnRollback(row);
    stateOf(row).stored = { ...stateOf(row).stored, ...spare };
  }
  return true;
}
