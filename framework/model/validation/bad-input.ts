// When a request sends `abc` for a number, the property keeps that text, so that a callback can clean it and a form
// can show it again. Code that expects a number may then throw. This file turns that exception into a validation
// error on the field.
import { nestedAssociations } from "../definition/association.ts";
import type { Definition } from "../definition/definition.ts";
import { type Callback, runAfterNew, runCallbacks } from "../record/callbacks.ts";
import { heldRecords } from "../record/links.ts";
import { stateIfAny, stateOf, type Values } from "../record/state.ts";
import { EMPTY, type Problem } from "../values/problem.ts";
import { convertColumns } from "./columns.ts";
import { addProblem } from "./messages.ts";

/** Notes that a request sent a value which the property's type does not allow. */
export function noteBadInput(record: Values, name: string): void {
  (stateOf(record).badInput ??= new Set()).add(name);
}

type Holder = readonly [Definition, Values];

/** The records with bad input, among this one and its nested records. */
function recordsWithBadInput(definition: Definition, record: Values, seen?: Set<object>): Holder[] {
  const holders: Holder[] = stateIfAny(record)?.badInput ? [[definition, record]] : [];
  for (const { name, target } of nestedAssociations(definition)) {
    seen ??= new Set([record]);
    for (const child of heldRecords(record[name]))
      if (seen.size < seen.add(child).size) holders.push(...recordsWithBadInput(target, child, seen));
  }
  return holders;
}

/** The bad input that is still there, and that could have caused this error. */
function possibleCauses(
  definition: Definition,
  record: Values,
  error: unknown,
): [...Holder, string, Problem][] {
  return recordsWithBadInput(definition, record).flatMap((holder) => {
    const [model, owner] = holder;
    const faults = convertColumns(model, owner);
    return [...(stateOf(owner).badInput ?? [])].flatMap((name): [...Holder, string, Problem][] => {
      const isMissed = owner[name] === null && error instanceof TypeError;
      const problem = faults.get(name)?.problem ?? (isMissed ? EMPTY : undefined);
      return problem === undefined ? [] : [[...holder, name, problem]];
    });
  });
}

/** Turns an exception into validation errors for the record's bad input. Rethrows it if there is none. */
export function reportBadInput(definition: Definition, record: Values, error: unknown): false {
  const suspects = possibleCauses(definition, record, error);
  if (suspects.length === 0) throw error;
  for (const [model, owner, name, problem] of suspects)
    if (!stateOf(owner).errors.some(({ property }) => property === name))
      addProblem(model, owner, name, problem);
  return false;
}

/** Returns a function that restores the current `isFinal` refusals and their values, undoing later assignments. */
function keepRefusals(definition: Definition, record: Values): () => void {
  const kept = recordsWithBadInput(definition, record).flatMap(([, owner]) =>
    [...(stateOf(owner).refusals ?? [])]
      .filter(([name, { isFinal, value }]) => isFinal && owner[name] === value)
      .map(([name, refusal]) => ({ owner, name, refusal })),
  );
  return () => {
    for (const { owner, name, refusal } of kept) {
      owner[name] = refusal.value;
      stateOf(owner).refusals?.set(name, refusal);
    }
  };
}

/** Runs the callbacks that see a record's values before they are checked. */
export function runOnInput(
  definition: Definition,
  record: Values,
  callbacks: readonly Callback[],
): Promise<boolean> {
  const putBack = keepRefusals(definition, record);
  return runCallbacks(definition, record, callbacks).finally(putBack);
}

/** Runs a new record's callbacks. If one throws because of bad input, the error is kept until validation or save. */
export function initialize(definition: Definition, record: Values): void {
  const putBack = keepRefusals(definition, record);
  try {
    runAfterNew(definition, record);
    putBack();
  } catch (error) {
    putBack();
    if (possibleCauses(definition, record, error).length === 0) throw error;
    stateOf(record).failedInitialization = { error };
  }
}

/** A record whose `afterNew` did not finish is never valid or saved. */
export function checkInitialized(record: Values): void {
  const failure = stateOf(record).failedInitialization;
  if (failure !== undefined) throw failure.error;
}
