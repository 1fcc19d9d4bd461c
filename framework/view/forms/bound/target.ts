import { describeAssociation, formKey, isRecord } from "../../../model/form-binding.ts";
import type { Model } from "../../../model/model.ts";
import { isList, listOf, type OneOrMany } from "../../../support/utilities/lists.ts";
import { childNotFound, objectNotFound, positionMissing, positionOutOfRange } from "../../errors.ts";
import type { View } from "../../view.ts";

/** A position in a list, counted from 1, or the item itself. */
export type Position = number | object;

/** The options that select a record. `Targeting` in names.ts is the strictly typed version that users see. */
export interface TargetOptions {
  readonly objectName: string;
  readonly association?: OneOrMany<string> | undefined;
  readonly position?: OneOrMany<Position> | undefined;
}

/** The record that a helper is bound to. */
export interface Target {
  readonly record: Model;
  /** The prefix of its field names, such as `ship[legs][4]`. */
  readonly name: string;
  /** The associations that lead to it, each with its owner. */
  readonly steps: readonly Step[];
}

export interface Step {
  readonly owner: Model;
  readonly association: string;
}

export function findTarget({ objectName, association, position }: TargetOptions, view: View): Target {
  if (association === undefined) return namedObject(objectName, view);
  const positions = [...listOf(position)];
  return listOf(association).reduce(
    (parent, name) => childOf(parent, name, positions),
    namedObject(objectName, view),
  );
}

/** Finds `boat`, `dock.boat` or `boats[2]` in the template's props. Field names start with the last segment. */
function namedObject(objectName: string, { props }: View): Target {
  let value: unknown = props;
  let name = objectName;
  for (const segment of objectName.split(".")) {
    const [, member = segment, place] = segment.endsWith("]") ? (/^(.+)\[(\d+)\]$/.exec(segment) ?? []) : [];
    value = Reflect.get(Object(value), member);
    name = member;
    if (place === undefined || !isList(value)) continue;
    value = value[indexIn(value, Number(place), member)];
    if (isRecord(value)) name = `${member}[${value.isNew() ? place : String(value.key())}]`;
  }
  if (!isRecord(value)) throw objectNotFound(objectName, recordNames(props));
  return { record: value, name, steps: [] };
}

function recordNames(props: View["props"]): string[] {
  return Object.keys(props).filter((name) => isRecord(props[name]));
}

/** Follows one association. A `hasMany` consumes the first of `positions`. */
function childOf(parent: Target, association: string, positions: Position[]): Target {
  const { isMany } = describeAssociation(parent.record, association);
  const held: unknown = Reflect.get(parent.record, association);
  const steps = [...parent.steps, { owner: parent.record, association }];
  const name = `${parent.name}[${association}]`;
  if (!isMany || !isList(held)) {
    if (!isRecord(held)) throw childNotFound(name);
    return { record: held, name, steps };
  }

  const position = positions.shift();
  if (position === undefined) throw positionMissing(association);
  const index = indexIn(held, position, association);
  const record = held[index];
  if (!isRecord(record)) throw childNotFound(name);
  return { record, name: `${name}[${formKey(record, index + 1)}]`, steps };
}

function indexIn(list: readonly unknown[], position: Position, listName: string): number {
  const index = typeof position === "number" ? position - 1 : list.indexOf(position);
  if (!(index in list)) throw positionOutOfRange(listName, list.length);
  return index;
}
