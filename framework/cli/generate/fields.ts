import type { Column, Table } from "../../database/schema/schema.ts";
import { foldName, upperFirst } from "../../support/text/names.ts";
import { keysOf, type Link, linksOf } from "./links.ts";
import { inWords, variableFor } from "./names.ts";
import { newPropertyNames, type PropertyNames, writtenPropertyNames } from "./property-names.ts";
import type { Workspace } from "./workspace.ts";

/** A column, as pages and forms use it. */
export interface Field {
  readonly column: Column;
  readonly property: string;
  /** Whether a generated model must map this name to its column with `property()`. */
  readonly isRenamed: boolean;
  readonly label: string;
  readonly isKey: boolean;
  /** Whether a row cannot be saved without it. */
  readonly isRequired: boolean;
  /** Whether a form sets it, rather than the database or the framework. */
  readonly isEntered: boolean;
  /** Whether a trigger gives it a value when a row is created. */
  readonly isFilledByTrigger: boolean;
  readonly parent: Parent | undefined;
}

/** The model that a foreign key refers to. */
export interface Parent extends Link {
  /** The name of the variable that holds the rows for the select. */
  readonly choices: string;
  readonly key: string;
  /** The property to show for a row, such as `name`. */
  readonly caption: string;
}

const SECRET = /password|token|secret/i;

/** Whether pages and JSON must leave a field out. */
export const isSecret = ({ column }: Field): boolean => SECRET.test(column.name) && column.kind === "text";

/** Whether this is the column for optimistic locking. */
export const isLockVersion = ({ name, kind }: Column): boolean =>
  foldName(name) === "lockversion" && kind === "integer";

/** A table's model. Property names come from its existing file, unless the generator is replacing that file. */
export interface Owner {
  readonly name: string;
  readonly isReplaced?: boolean;
}

/** A table's fields. `tables` are those that its foreign keys may lead to. */
export function fieldsOf(
  owner: Owner,
  table: Table,
  tables: readonly Table[],
  workspace: Workspace,
): Field[] {
  const namesIn = ({ name, isReplaced }: Owner, of: Table): PropertyNames => {
    const written = isReplaced ? undefined : workspace.writtenModel(name);
    if (written) return writtenPropertyNames(name, of, written, workspace);
    const parents = [...linksOf(of, tables, workspace).values()].map(({ names }) => names.name);
    return newPropertyNames(name, of, parents, workspace);
  };
  const { timeStampOnCreateProperty, timeStampOnUpdateProperty, softDeleteProperty } = workspace.settings;
  const stamps = [timeStampOnCreateProperty, timeStampOnUpdateProperty, softDeleteProperty].map(foldName);
  const ownNames = namesIn(owner, table);
  const links = linksOf(table, tables, workspace);
  const labels = new Set<string>();
  return [...ownNames].map(([column, { property, isRenamed }]) => {
    const isKey = keysOf(table).includes(column.name);
    const isGenerated =
      column.isAutoIncrement || column.isComputed || (isKey && column.hasDefault && !!column.isUuid);
    const isManaged = isLockVersion(column) || stamps.includes(foldName(column.name));
    const fill = isManaged ? undefined : workspace.triggerFill(table, column);
    const isEntered = !isGenerated && !isManaged && fill !== "always";
    const link = links.get(column);
    const isOwn = link?.table === table;
    const parent = link && parentOf(link, isOwn ? ownNames : namesIn(link.names, link.table), isOwn);
    const words = upperFirst(inWords(link?.association ?? column.name) || inWords(property) || "value");
    // Labels must be unique, since tests and screen readers find fields by label.
    let label = words;
    for (let number = 2; labels.has(label); number++) label = `${words} ${number}`;
    labels.add(label);
    return {
      column,
      property,
      isRenamed,
      label,
      isKey,
      isRequired: isEntered && !column.nullable && !column.hasDefault && fill === undefined,
      isEntered,
      isFilledByTrigger: fill !== undefined,
      parent,
    };
  });
}

function parentOf(link: Link, names: PropertyNames, isOwn: boolean): Parent {
  const { table } = link;
  const key = table.columns.find(({ name }) => name === keysOf(table)[0]);
  const texts = table.columns.filter(
    ({ kind, name, isUuid }) => kind === "text" && !isUuid && !SECRET.test(name),
  );
  const caption = texts.find(({ name }) => /^(?:name|title)$/i.test(name)) ?? texts[0] ?? key;
  const propertyOf = (column: Column | undefined): string => (column && names.get(column)?.property) ?? "";
  return {
    ...link,
    choices: variableFor(isOwn ? `${link.names.name}Choices` : link.names.many),
    key: propertyOf(key),
    caption: propertyOf(caption),
  };
}
