import { isDeepStrictEqual } from "node:util";
import { isRecord, modelNameOf } from "../../model/form-binding.ts";
import { groupColumnNotFound } from "../errors.ts";
import type { Props } from "../template.ts";

/** How a partial's items become its props. */
export interface Collection {
  readonly as?: string | undefined;
  readonly group?: string | undefined;
}

export interface ItemRendering {
  readonly item: object;
  readonly props: Props;
}

/** The props for each item, or for each run of items with the same `group` value. `given` overrides them. */
export function renderingsOf(
  items: readonly object[],
  { as, group }: Collection,
  given: Props,
): ItemRendering[] {
  const rendering = (item: object, added: Props): ItemRendering => {
    const name = as ?? (isRecord(item) && modelNameOf(item));
    return {
      item,
      props: { __proto__: gettersOf(item), ...item, ...(name && { [name]: item }), ...added, ...given },
    };
  };
  if (group === undefined) return items.map((item, index) => rendering(item, { current: index + 1 }));

  const renderings: ItemRendering[] = [];
  let start = 0;
  for (const [index, item] of items.entries()) {
    if (!(group in item)) throw groupColumnNotFound(group, Object.keys(item));
    const next = items[index + 1];
    if (next && isDeepStrictEqual(Reflect.get(item, group), Reflect.get(next, group))) continue;
    renderings.push(rendering(item, { current: start + 1, group: items.slice(start, index + 1) }));
    start = index + 1;
  }
  return renderings;
}

/** Exposes a model's getters as props. The types include them, but spreading does not copy them. */
function gettersOf(item: object): object {
  return new Proxy({}, { get: (_, name) => Reflect.get(item, name) });
}
