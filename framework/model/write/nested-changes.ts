import { nestedAssociations } from "../definition/association.ts";
import type { Definition } from "../definition/definition.ts";
import { writableChanges } from "../record/changes.ts";
import { heldRecords } from "../record/links.ts";
import { isNew, stateOf, type Values } from "../record/state.ts";
import { beingSaved } from "./save-children.ts";

/** What one save does to a record's nested rows. The record's `lockVersion` covers those too. */
export interface NestedChanges {
  /** Whether the save is going to insert, change or delete one. */
  readonly areExpected: boolean;
  /** Whether one has been written since the watch began. A callback can cause a write that was not expected. */
  readonly wereWritten: () => boolean;
}

/** The records that a save of this one also saves, at any depth. */
function savedWith(definition: Definition, record: Values, found = new Map<Values, Definition>()) {
  for (const { name, target, nested } of nestedAssociations(definition)) {
    for (const child of nested?.autoSave ? heldRecords(record[name]) : []) {
      if (!found.has(child) && !beingSaved.has(child)) savedWith(target, child, found.set(child, target));
    }
  }
  return found;
}

function needsWrite(definition: Definition, record: Values): boolean {
  if (stateOf(record).isMarkedForDeletion) return !isNew(record);
  return isNew(record) || writableChanges(definition, record).length > 0;
}

/** Call this during a record's save, before any nested record is saved. */
export function watchNestedChanges(definition: Definition, record: Values): NestedChanges {
  const nested = [...savedWith(definition, record)];
  const countWrites = () => nested.reduce((sum, [child]) => sum + stateOf(child).writes, 0);
  const before = countWrites();
  return {
    areExpected: nested.some(([child, target]) => needsWrite(target, child)),
    wereWritten: () => countWrites() > before,
  };
}
