import { isRequestData, newRequestData, setMember } from "../../support/request-data.ts";
import { assembleFields, type Field } from "./assemble.ts";
import { conflictingParam, limitExceeded } from "./errors.ts";
import type { RequestLimits } from "./limits.ts";

/** The values from a request's query or body, as nested objects. */
export type RequestData = Record<string, unknown>;

export const FORBIDDEN_NAMES: ReadonlySet<string> = new Set(["__proto__", "constructor", "prototype"]);

/** Turns `boat[name]` into `boat.name`; and `tags[]`, `tags[0]` or a repeated name into a list. */
export function nestFields(
  fields: readonly Field[],
  { maximumFields, maximumFieldDepth }: RequestLimits,
): RequestData {
  const root = newRequestData();
  let groups = 0;
  const newGroup = (): RequestData => {
    if (++groups > maximumFields) throw limitExceeded("maximumFields", maximumFields);
    return newRequestData();
  };
  let hasIndexes = false;
  for (const [name, value] of assembleFields(fields)) {
    const path = pathOf(name, maximumFieldDepth);
    if (path.some((part) => FORBIDDEN_NAMES.has(part))) continue;
    hasIndexes ||= path.at(-1) === "0";
    place(root, path, value, name, newGroup);
  }
  if (hasIndexes) turnIndexesIntoLists(root);
  return root;
}

function pathOf(name: string, maximumDepth: number): string[] {
  const bracket = name.indexOf("[");
  if (bracket <= 0 || !name.endsWith("]")) return [name];
  const inner = name.slice(bracket + 1, -1).split("][", maximumDepth + 1);
  if (inner.length > maximumDepth) throw limitExceeded("maximumFieldDepth", maximumDepth);
  return [name.slice(0, bracket), ...inner];
}

function place(
  root: RequestData,
  path: readonly string[],
  value: unknown,
  name: string,
  newGroup: () => RequestData,
): void {
  const appends = path.length > 1 && path.at(-1) === "";
  const steps = appends ? path.slice(0, -1) : [...path];
  const last = steps.pop() ?? "";
  // `items[][name]` is rejected, since it does not show where one item ends and the next begins.
  if (steps.includes("") || (last === "" && steps.length > 0)) throw conflictingParam(name);

  let parent = root;
  for (const step of steps) {
    let child = parent[step];
    if (child === undefined) setMember(parent, step, (child = newGroup()));
    if (!isRequestData(child)) throw conflictingParam(name);
    parent = child;
  }

  if (value === undefined) return;
  const existing = parent[last];
  if (isRequestData(existing)) throw conflictingParam(name);
  if (Array.isArray(existing)) existing.push(...[value].flat());
  else if (existing !== undefined) parent[last] = [existing, value].flat();
  else setMember(parent, last, appends ? [value].flat() : value);
}

/** Turns `tags[0]`, `tags[1]`… into an array. Not `boat[3][name]`, where the number is a record's key. */
function turnIndexesIntoLists(data: RequestData): void {
  for (const [name, child] of Object.entries(data)) {
    if (!isRequestData(child)) continue;
    turnIndexesIntoLists(child);
    const entries = Object.entries(child);
    const isList =
      entries.length > 0 &&
      entries.every(([key, item], index) => key === String(index) && !isRequestData(item));
    if (isList) data[name] = Object.values(child);
  }
}

/** Deep-merges `stronger` into `weaker`. Where both have a value, `stronger` wins. */
export function mergeInto(weaker: RequestData, stronger: RequestData): RequestData {
  for (const name in stronger) {
    const [kept, added] = [weaker[name], stronger[name]];
    setMember(weaker, name, isRequestData(kept) && isRequestData(added) ? mergeInto(kept, added) : added);
  }
  return weaker;
}
