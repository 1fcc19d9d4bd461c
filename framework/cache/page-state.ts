import type { Pagination } from "../model/pagination.ts";
import { currentModels } from "../model/scope.ts";
import type { Page } from "../view/page.ts";
import { turnsOf } from "../view/text/cycle.ts";

/** Page state that helpers read and change. It is part of a cached partial's key, and a hit restores it. */
export interface PageState {
  readonly cycles: readonly (readonly [name: string, turn: number])[];
  readonly ids: readonly string[];
  readonly paginations: readonly (readonly [handle: string, totals: Pagination])[];
}

export function pageStateOf(page: Page): PageState {
  return {
    cycles: [...turnsOf(page.request)],
    ids: page.claimedIds(),
    paginations: [...(currentModels.get()?.handles ?? [])],
  };
}

export function restorePageState(page: Page, { cycles, ids, paginations }: PageState): void {
  const turns = turnsOf(page.request);
  turns.clear();
  for (const [name, turn] of cycles) turns.set(name, turn);
  for (const id of ids) page.claimId(id);
  const models = currentModels.get();
  if (models) models.handles = new Map(paginations);
}
