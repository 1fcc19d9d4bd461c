import { viewFunction } from "../helper/definition.ts";
import type { ViewRequest } from "../request.ts";

export interface CycleOptions {
  /** Tells apart cycles that run at the same time. Default `default`. */
  readonly name?: string | undefined;
}

// By request rather than by page, since an action can render several times.
const turns = new WeakMap<ViewRequest, Map<string, number>>();

/** How far each of a request's cycles has got. */
export function turnsOf(request: ViewRequest): Map<string, number> {
  let counts = turns.get(request);
  if (counts === undefined) turns.set(request, (counts = new Map()));
  return counts;
}

const defaults: CycleOptions = { name: "default" };

export const cycle = viewFunction(({ request }, values: readonly unknown[], { name }: CycleOptions) => {
  const counts = turnsOf(request);
  const turn = counts.get(String(name)) ?? 0;
  counts.set(String(name), turn + 1);
  return values[turn % values.length];
}, defaults);

export const resetCycle = viewFunction(({ request }, { name }: CycleOptions) => {
  turnsOf(request).delete(String(name));
}, defaults);
