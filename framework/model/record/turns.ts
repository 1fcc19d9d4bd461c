import { runInScope, ScopeSlot } from "../../support/scope.ts";
import { recordBusy } from "../errors.ts";
import { definitionFor } from "../scope.ts";
import { stateOf } from "./state.ts";

/** One write of a record, from its call to its result. */
export interface Turn {
  /** The write, of any record, whose callbacks or nested records led to this one. */
  readonly outer: Turn | undefined;
}

/** A write that waits. `begin` lets it go on. */
export interface WaitingTurn {
  readonly turn: Turn;
  readonly begin: () => void;
}

const currentTurn = new ScopeSlot<Turn>();

function isWithin(inner: Turn | undefined, turn: Turn): boolean {
  for (let each = inner; each !== undefined; each = each.outer) if (each === turn) return true;
  return false;
}

/** A write never waits for those that led to it, since they may be waiting for it. */
function isFreeFor(turn: Turn | undefined, running: readonly Turn[]): boolean {
  return running.every((other) => isWithin(turn, other));
}

/** Whether the calling code was led here by every write of the record that is under way. */
export function hasTurn(record: object): boolean {
  return isFreeFor(currentTurn.get(), stateOf(record).runningTurns);
}

/** Runs a write once the record's earlier ones have ended. */
export async function inTurn<Result>(record: object, write: () => Promise<Result>): Promise<Result> {
  const { runningTurns } = stateOf(record);
  const turn = { outer: currentTurn.get() };
  if (isFreeFor(turn, runningTurns)) runningTurns.push(turn);
  else await wait(record, turn);
  try {
    return await runInScope([currentTurn.with(turn)], write);
  } finally {
    passOn(record, turn);
  }
}

// The earlier write may itself be waiting, for a record or a lock that this one's caller holds.
function wait(record: object, turn: Turn): Promise<void> {
  const { name, database } = definitionFor(record);
  const waitingTurns = (stateOf(record).waitingTurns ??= new Set());
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      waitingTurns.delete(waiting);
      reject(recordBusy(name));
    }, database.source.settings.databaseTimeout * 1000);
    const begin = (): void => {
      clearTimeout(timer);
      resolve();
    };
    const waiting = { turn, begin };
    waitingTurns.add(waiting);
  });
}

function passOn(record: object, ended: Turn): void {
  const { runningTurns, waitingTurns } = stateOf(record);
  runningTurns.splice(runningTurns.indexOf(ended), 1);
  if (waitingTurns === undefined) return;
  for (const waiting of waitingTurns) {
    if (!isFreeFor(waiting.turn, runningTurns)) continue;
    waitingTurns.delete(waiting);
    runningTurns.push(waiting.turn);
    waiting.begin();
  }
}
