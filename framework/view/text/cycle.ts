import { viewFunction } from "../helper/definition.ts";
import type { ViewRequest } from "../request.ts";

export interface CycleOptions {
  /** Tells apart cycles that run at the same time. Default `default`. */
  readonly name?: string | undefined;
}

// By request rather than by page, since an action can render several times.
const turns = new WeakMap<ViewRequest, Map<CycleOptions["name"], number>>();

const defaults: CycleOptions = { name: "default" };

export const cycle = viewFunction(({ request }, values: readonly unknown[], { name }: CycleOptions) => {
  const counts = turns.get(request) ?? new Map<CycleOptions["name"], number>();
  const turn = counts.get(name) ?? 0;
  turns.set(request, counts.set(name, turn + 1));
  return values[turn % values.length];
}, defaults);

export const resetCycle = viewFunction(({ request }, { name }: CycleOptions) => {
  turns.get(request)?.delete(name);
}, defaults);
