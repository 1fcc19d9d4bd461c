import { viewFunction } from "../helper/definition.ts";
import type { ViewRequest } from "../request.ts";

export interface CycleOptions {
  /** A name, to keep several cycles separate. Default `default`. */
  readonly name?: string | undefined;
}

// By request rather than by page, since an action can render several times.
const positions = new WeakMap<ViewRequest, Map<string, number>>();

/** The current position of each of a request's cycles. */
export function cyclePositionsOf(request: ViewRequest): Map<string, number> {
  let counts = positions.get(request);
  if (counts === undefined) positions.set(request, (counts = new Map()));
  return counts;
}

const defaults: CycleOptions = { name: "default" };

export const cycle = viewFunction(({ request }, values: readonly unknown[], { name }: CycleOptions) => {
  const counts = cyclePositionsOf(request);
  const position = counts.get(String(name)) ?? 0;
  counts.set(String(name), position + 1);
  return values[position % values.length];
}, defaults);

export const resetCycle = viewFunction(({ request }, { name }: CycleOptions) => {
  cyclePositionsOf(request).delete(String(name));
}, defaults);
