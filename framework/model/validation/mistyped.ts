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
  readonly record: Values;
  readonly name: string;
  readonly refusal: Refusal;
}

function ownMistyped(record: Values): Mistyped[] {
  const refusals = stateIfAny(record)?.refusals;
  if (refusals === undefined) return [];
  return [...refusals]
    .filter(([name, { standIn, value }]) => standIn !== undefined && record[name] === value)
    .map(([name, refusal]) => ({ record, name, refusal }));
}

/** The mistyped properties of a record and of its nested records. */
export function findMistyped(definition: Definition, record: Values, seen?: Set<object>): Mistyped[] {
  const found = ownMistyped(record);
  for (const { name, target } of nestedAssociations(definition)) {
    seen ??= new Set([record]);
    for (const child of heldRecords(record[name]))
      if (seen.size < seen.add(child).size) found.push(...findMistyped(target, child, seen));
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

/** Does some work while the mistyped properties of a record and of its nested records hold their stand-ins. */
export function withoutMistyped(
  definition: Definition,
  record: Values,
  work: (mistyped: readonly Mistyped[]) => Promise<boolean>,
): Promise<boolean> {
  const mistyped = findMistyped(definition, record);
  if (mistyped.length === 0) return work(mistyped);
  const putBack = setAside(mistyped);
  return work(mistyped).finally(putBack);
}

/** If a record has a mistyped value, adds the errors of its columns. Says whether it did. */
export function reportMistyped(definition: Definition, record: Values): boolean {
  if (ownMistyped(record).length === 0) return false;
  for (const [name, { problem }] of convertColumns(definition, record))
    addProblem(definition, record, name, problem);
  return true;
}
