import { groupBy } from "../../support/utilities/lists.ts";
import { type Association, throughAssociation } from "../definition/association.ts";
import type { ColumnProperty } from "../definition/properties.ts";
import { currentValue, joinKey, keyText, splitParts } from "../record/keys.ts";
import { heldRecords } from "../record/links.ts";
import type { Values } from "../record/state.ts";

/**
 * The foreign keys of a many-to-many join table, in column order, if its primary key is generated. A form cannot
 * know that key for a row that does not exist yet, so it identifies rows by these instead.
 */
export function joinColumns(association: Association): readonly ColumnProperty[] | undefined {
  const { kind, shortcut, target, links } = association;
  const [key, ...more] = target.keys;
  if (kind !== "hasMany" || shortcut === undefined || more.length > 0) return undefined;
  if (!key?.column.hasDefault && !key?.column.isAutoIncrement) return undefined;
  const sides = [
    ...links.map(({ other }) => other),
    ...throughAssociation(association).links.map(({ own }) => own),
  ];
  return target.columns.filter((column) => sides.includes(column));
}

/** What a label such as `7,3` stands for. */
export interface JoinRows {
  /** The far side's key, as properties of the join model. */
  readonly far: Values;
  /** The existing join rows. There may be several if no unique index prevents it. */
  readonly rows: readonly Values[];
}

/** Returns a parser for the labels of a parent's join rows. It gives undefined for a non-pair or another parent's. */
export function joinRowReader(
  association: Association,
  parent: Values,
): (label: string) => JoinRows | undefined {
  const columns = joinColumns(association);
  if (columns === undefined) return () => undefined;
  const linkOf = (column: ColumnProperty) => association.links.find(({ other }) => other === column);
  const farKeyOf = (row: Values): string =>
    joinKey(columns.filter((column) => !linkOf(column)).map(({ name }) => currentValue(row, name)));
  const byFarKey = groupBy(heldRecords(parent[association.name]), farKeyOf);

  return (label) => {
    const parts = splitParts(label);
    if (parts.length !== columns.length) return undefined;
    const far: Values = {};
    for (const [at, column] of columns.entries()) {
      const link = linkOf(column);
      if (link === undefined) far[column.name] = parts[at];
      else if (parts[at] !== "" && parts[at] !== keyText(currentValue(parent, link.own.name)))
        return undefined;
    }
    return { far, rows: byFarKey.get(joinKey(Object.values(far))) ?? [] };
  };
}
