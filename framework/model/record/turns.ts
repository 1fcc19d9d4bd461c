import { Transaction } from "../../database/transactions/transaction.ts";
import { runInScope, ScopeSlot } from "../../support/scope.ts";
import { recordBusy } from "../errors.ts";
import { definitionFor } from "../scope.ts";
import { isNew, stateOf } from "./state.ts";

/** One write of a record, from its call to its result. */
export interface Turn {
  readonly record: object;
  /** The write, of any record, whose callbacks or nested records led to this one. */
  readonly outer: Turn | undefined;
  /** The transaction that it was called in. */
  readonly transaction: Transaction | undefined;
  /** The writes that it led to, at any depth, which are waiting for their turn. */
  waitingWithin?: Set<Turn>;
}

const currentTurn = new ScopeSlot<Turn>();

/** A write, and those that led to it. */
function lineage(innermost: Turn | undefined): Turn[] {
  const turns: Turn[] = [];
  for (let each = innermost; each !== undefined; each = each.outer) turns.push(each);
  return turns;
}

/** Whether a write is one of these, or waits for one of them, directly or through others. */
function waitsFor(write: Turn, writes: readonly Turn[], seen = new Set<Turn>()): boolean {
  if (writes.includes(write)) return true;
  if (seen.has(write)) return false;
  seen.add(write);
  return [...(write.waitingWithin ?? [])].some((waiting) =>
    stateOf(waiting.record).runningTurns.some(
      (ahead) => !lineage(waiting).includes(ahead) && waitsFor(ahead, writes, seen),
    ),
  );
}

/** A write never waits for one that waits for it, nor for one that may need its locks, unless both would insert. */
function isFree({ record, outer, transaction }: Turn): boolean {
  return stateOf(record).runningTurns.every(
    (ahead) =>
      waitsFor(ahead, lineage(outer)) || (!isNew(record) && transaction?.mayHoldUp(ahead.transaction)),
  );
}

function newTurn(record: object): Turn {
  return { record, outer: currentTurn.get(), transaction: Transaction.current() };
}

/** Whether the calling code could write the record now. */
export function hasTurn(record: object): boolean {
  const [first, second] = stateOf(record).runningTurns;
  return (first === currentTurn.get() && second === undefined) || isFree(newTurn(record));
}

/** Whether a write of the record is under way that cannot end before the calling code does. */
export function isWaitingForCaller(record: object): boolean {
  const callers = lineage(currentTurn.get());
  return stateOf(record).runningTurns.some((write) => waitsFor(write, callers));
}

/** Runs a write once the record's earlier ones have ended. */
export async function inTurn<Result>(record: object, write: () => Promise<Result>): Promise<Result> {
  const turn = newTurn(record);
  if (isFree(turn)) stateOf(record).runningTurns.push(turn);
  else await wait(turn);
  try {
    return await runInScope([currentTurn.with(turn)], write);
  } finally {
    passOn(turn);
  }
}

/** Gives up when one write has been in its way for a whole `databaseTimeout`. A long queue is no fault. */
function wait(turn: Turn): Promise<void> {
  const { name, database } = definitionFor(turn.record);
  const state = stateOf(turn.record);
  const callers = lineage(turn.outer);
  return new Promise((resolve, reject) => {
    let ahead = state.runningTurns[0];
    const end = (outcome: () => void): void => {
      clearTimeout(timer);
      state.waitingTurns?.delete(turn);
      for (const caller of callers) caller.waitingWithin?.delete(turn);
      outcome();
    };
    const timer = setTimeout(() => {
      if (ahead === state.runningTurns[0]) return end(() => reject(recordBusy(name)));
      ahead = state.runningTurns[0];
      timer.refresh();
    }, database.source.settings.databaseTimeout * 1000);
    (state.waitingTurns ??= new Map()).set(turn, () => end(resolve));
    for (const caller of callers) (caller.waitingWithin ??= new Set()).add(turn);
  });
}

function passOn(ended: Turn): void {
  const { runningTurns, waitingTurns } = stateOf(ended.record);
  runningTurns.splice(runningTurns.indexOf(ended), 1);
  if (waitingTurns === undefined) return;
  for (const [turn, begin] of waitingTurns) {
    if (!isFree(turn)) continue;
    runningTurns.push(turn);
    begin();
  }
}
