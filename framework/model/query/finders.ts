import type { Association } from "../definition/association.ts";
import type { Definition } from "../definition/definition.ts";
import { recordNotFound } from "../errors.ts";
import { keyConditions } from "../record/keys.ts";
import { storedValue, type Values } from "../record/state.ts";
import { checkPerPage } from "../pagination.ts";
import { modelArgumentDefaults } from "../settings.ts";
import { find, type Finding, type Purpose } from "./find.ts";
import { Junction, narrowed, NOTHING, Operator } from "./conditions/operators.ts";

/** A record, or with `returnAs: "query"` all of its flat rows. */
export type One = Values | Values[] | null;

export async function findOne(definition: Definition, options: Finding, reads?: Association): Promise<One> {
  const found = await find(definition, options, { limit: 1, reads });
  return options.returnAs === "query" ? found : (found[0] ?? null);
}

export function findByKey(definition: Definition, key: unknown, options: Finding): Promise<One> {
  return findOne(definition, { ...options, where: keyConditions(definition, key) ?? NOTHING });
}

/** The first record, for the framework's own use. */
export async function findRecord(definition: Definition, options: Finding): Promise<Values | undefined> {
  return (await find(definition, options, { limit: 1 }))[0];
}

export function orFail(definition: Definition, found: One): Values | Values[] {
  if (found === null || (Array.isArray(found) && found.length === 0)) throw recordNotFound(definition.name);
  return found;
}

/** The record that comes first, or last, by a property or by its key. */
export function findAtEnd(
  definition: Definition,
  direction: "asc" | "desc",
  property: string | undefined,
  options: Finding,
): Promise<One> {
  const names =
    property === undefined
      ? definition.requireKeys().map(({ name }) => name)
      : [property, ...definition.keys.map(({ name }) => name)];
  return findOne(definition, {
    ...options,
    order: [...new Set(names)].map((name) => `${name} ${direction}`),
  });
}

/** The rows whose key sorts after this record's. */
function after(record: Values, keys: readonly string[]): Junction {
  const alternatives = keys.map((key, at) => ({
    ...Object.fromEntries(keys.slice(0, at).map((earlier) => [earlier, storedValue(record, earlier)])),
    [key]: new Operator(">", storedValue(record, key)),
  }));
  return new Junction("or", alternatives);
}

/** Pages by key rather than by offset, so it stays fast on large tables and writes do not shift the batches. */
export async function* findEach(
  definition: Definition,
  options: Finding & { readonly batchSize?: number | undefined },
): AsyncGenerator<Values, void> {
  const { batchSize = modelArgumentDefaults.findEach.batchSize } = options;
  checkPerPage(batchSize, "batchSize");
  const order = definition.requireKeys().map(({ name }) => name);
  for (let { where } = options; ;) {
    let loaded: readonly Values[] | undefined;
    const purpose: Purpose = { limit: batchSize, beforeHooks: (records) => (loaded = records) };
    const batch = await find(definition, { ...options, where, order, uncached: true }, purpose);
    const last = (loaded ?? batch)[batchSize - 1];
    if (last !== undefined) where = narrowed(options.where, after(last, order));
    yield* batch;
    if (last === undefined) return;
  }
}
