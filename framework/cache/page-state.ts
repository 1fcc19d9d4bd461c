import type { Pagination } from "../model/pagination.ts";
import { currentModels } from "../model/scope.ts";
import type { Page } from "../view/page.ts";
import { cyclePositionsOf } from "../view/text/cycle.ts";

/** Page state that helpers read and change. It is part of a cached partial's key, and a hit restores it. */
export interface PageState {
  readonly cycles: readonly (readonly [name: string, position: number])[];
  readonly ids: readonly string[];
  readonly paginations: readonly (readonly [handle: string, totals: Pagination])[];
}

export function pageStateOf(page: Page): PageState {
  return {
    cycles: [...cyclePositionsOf(page.request)],
    ids: page.claimedIds(),
    paginations: [...(currentModels.get()?.handles ?? [])],
  };
}

export function restorePageState(page: Page, { cycles, ids, paginations }: PageState): void {
  const positions = cyclePositionsOf(page.request);
  positions.clear();
  for (const [name, position] of cycles) positions.set(name, position);
  for (const id of ids) page.claimId(id);
  const models = currentModels.get();
  if (models) models.handles = new Map(paginations);
}
