// After a request sends `abc` for a number, the property holds that text, so that the form can show it again.
// Callbacks are written for the property's declared type, so the text is taken away while they run.
import { nestedAssociations } from "../definition/association.ts";
import type { Definition } from "../definition/definition.ts";
import { heldRecords } from "../record/links.ts";
import { type Refusal, stateIfAny, stateOf, type Values } from "../record/state.ts";
import { convertColumns } from "./columns.ts";
import { addProblem } from "./messages.ts";

/** A property for which a request sent a value that is not of its type. */
export interface Mistyped {
  readonly definition: Definition;
  readonly record: Values;
  readonly name: string;
  readonly refusal: Refusal;
  /** False in a nested record that its parent's save will delete, or will not write. */
  readonly blocksSave: boolean;
}

/** The mistyped properties of a record and of its nested records. */
export function findMistyped(
  definition: Definition,
  record: Values,
  blocksSave = true,
  seen?: Set<object>,
): Mistyped[] {
  const found: Mistyped[] = [];
  for (const [name, refusal] of stateIfAny(record)?.refusals ?? []) {
    if (refusal.standIn !== undefined && record[name] === refusal.value)
      found.push({ definition, record, name, refusal, blocksSave });
  }
  for (const { name, target, nested } of nestedAssociations(definition)) {
    seen ??= new Set([record]);
    for (const child of heldRecords(record[name])) {
      if (seen.size === seen.add(child).size) continue;
      const isSaved = blocksSave && nested?.autoSave === true && !stateIfAny(child)?.isMarkedForDeletion;
      found.push(...findMistyped(target, child, isSaved, seen));
    }
  }
  return found;
}

/** Gives each property its stand-in. The function that it returns puts back what was sent, whatever was assigned since. */
export function setAside(mistyped: readonly Mistyped[]): () => void {
  for (const { record, name, refusal } of mistyped) record[name] = refusal.standIn;
  return () => {
    for (const { record, name, refusal } of mistyped) {
      record[name] = refusal.value;
      stateOf(record).refusals?.set(name, refusal);
    }
  };
}

/** Gives each record that has a mistyped value, and that a save would write, its columns' errors. Says whether there was any. */
export function reportMistyped(definition: Definition, record: Values): boolean {
  const blocking = findMistyped(definition, record).filter(({ blocksSave }) => blocksSave);
  for (const { definition: model, record: owner } of blocking) {
    stateOf(owner).errors = [];
    for (const [name, { problem }] of convertColumns(model, owner)) addProblem(model, owner, name, problem);
  }
  return blocking.length > 0;
}
