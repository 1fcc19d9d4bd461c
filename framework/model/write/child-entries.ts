import { isList } from "../../support/utilities/lists.ts";
import { isRequestData } from "../../support/request-data.ts";
import type { Association } from "../definition/association.ts";
import { invalidValue } from "../errors.ts";
import { DELETE, NEW_CHILD } from "../nested-fields.ts";
import { currentValue, joinKey, keyText, splitKey } from "../record/keys.ts";
import { isInstance, type Values, valuesOf } from "../record/state.ts";
import { isBlank } from "../values/compare.ts";
import { readBoolean } from "../values/read.ts";
import { joinRowReader } from "./join-rows.ts";

/** The data for one child. */
export interface Entry {
  readonly data: Values;
  /** The parts of the key that it names, if it names one. */
  readonly key: readonly unknown[] | undefined;
  readonly wantsDeletion: boolean;
  /** The existing join row, when the entry's label is a pair of foreign keys. */
  readonly row?: Values;
}

/** The data for an association: one map, or for `hasMany` a list of them or a map of them by key. */
export function entriesIn(association: Association, parent: Values, given: unknown): Entry[] {
  if (isBlank(given)) return [];
  if (association.kind !== "hasMany") return [entry(association, parent, given, undefined)];
  if (isList(given)) return given.map((data) => entry(association, parent, data, undefined));
  const readJoin = joinRowReader(association, parent);
  return Object.entries(mapIn(association, given)).flatMap(([label, data]) => {
    const join = readJoin(label);
    if (join === undefined) return [entry(association, parent, data, label)];
    // The far key is merged into the data, so that a request sets it only if the join model allows that.
    const joined = entry(association, parent, { ...mapIn(association, data), ...join.far }, undefined);
    return join.rows.length === 0 ? [joined] : join.rows.map((row) => ({ ...joined, row }));
  });
}

function mapIn({ name }: Association, data: unknown): Values {
  if (typeof data === "object" && data !== null && !isList(data)) return valuesOf(data);
  throw invalidValue(
    `\`${name}\` was given a value in place of a record's properties.`,
    "Send each property under its name.",
  );
}

function entry(association: Association, parent: Values, given: unknown, label: string | undefined): Entry {
  const { target, links, kind, nested } = association;
  const data = mapIn(association, given);
  const wantsDeletion = nested?.allowDelete === true && readBoolean(data[DELETE]) === true;
  const labelled = label === undefined || label.startsWith(NEW_CHILD) ? [] : splitKey(target, label);
  const linked = (name: string) =>
    kind === "belongsTo" ? undefined : links.find(({ other }) => other.name === name);
  const parts = target.keys.map(({ name }, at) =>
    labelled.length === target.keys.length && isBlank(data[name]) ? labelled[at] : data[name],
  );
  const namesKey =
    !isInstance(data) &&
    parts.length > 0 &&
    target.keys.every(({ name }, at) => !isBlank(parts[at]) || linked(name));
  // The parent's own part of a key may be left out, since a new parent has none yet.
  const key = target.keys.map(({ name }, at) =>
    isBlank(parts[at]) ? currentValue(parent, linked(name)?.own.name ?? "") : parts[at],
  );
  return { data, key: namesKey && !parts.every(isBlank) ? key : undefined, wantsDeletion };
}

/** The children by their keys, to look an {@link Entry} up in. */
export function childrenByKey({ target }: Association, children: readonly Values[]): Map<string, Values> {
  return new Map(
    children.map((child) => [joinKey(target.keys.map(({ name }) => currentValue(child, name))), child]),
  );
}

/**
 * The key values for a new child, when no existing child has this key. Undefined if the key belongs to another
 * parent, or has a part that is generated or protected.
 */
export function keyForNewChild(
  { target, links, kind }: Association,
  parent: Values,
  key: readonly unknown[],
  data: Values,
): Values | undefined {
  const values: Values = {};
  const denied = isRequestData(data) ? target.declarations.protected.map((name) => target.spell(name)) : [];
  for (const [at, { name, column }] of target.keys.entries()) {
    const link = kind === "belongsTo" ? undefined : links.find(({ other }) => other.name === name);
    if (
      link === undefined
        ? column.hasDefault || denied.includes(name)
        : keyText(key[at]) !== keyText(currentValue(parent, link.own.name))
    )
      return undefined;
    if (link === undefined) values[name] = key[at];
  }
  return values;
}
