import type { StaticHookArguments } from "objection";
import type { Definition } from "../../definition/definition.ts";
import { objectionHooks } from "../../definition/objection-hooks.ts";
import { callbacksFor, runAfterFind } from "../../record/callbacks.ts";
import { acceptAddedNames } from "../../record/misspelt.ts";
import type { Values } from "../../record/state.ts";

const AFTER_LOADING = ["afterFind", "afterInitialization"] as const;

function hookArguments(
  { Class, database }: Definition,
  result?: readonly Values[],
): StaticHookArguments<never> {
  const builder = Class.query();
  const hookless = { asFindQuery: () => builder, cancelQuery() {}, context: builder.context() };
  // Objection's typings know these only as they are for its own query builder.
  return {
    ...hookless,
    transaction: database.knex,
    items: [],
    inputItems: [],
    result,
  } as unknown as StaticHookArguments<never>;
}

/** Objection's static `beforeFind`, if the model has one. */
export function beforeLoading(definition: Definition): unknown {
  return objectionHooks(definition).onFind
    ? definition.Class.beforeFind(hookArguments(definition))
    : undefined;
}

/** Whether {@link afterLoading} has anything to do. */
export function hasLoadingHooks(definition: Definition): boolean {
  return objectionHooks(definition).onFind || callbacksFor(definition, AFTER_LOADING).length > 0;
}

/** Runs Objection's hooks, then the model's callbacks, on records that were just loaded. */
export async function afterLoading(
  definition: Definition,
  records: Values[],
  withCallbacks: boolean,
): Promise<void> {
  if (objectionHooks(definition).onFind) {
    const hook = hookArguments(definition, records);
    for (const record of records) await definition.Class.prototype.$afterFind.call(record, hook.context);
    const replacement: unknown = await definition.Class.afterFind(hook);
    if (Array.isArray(replacement) && replacement !== records) records.splice(0, Infinity, ...replacement);
  }
  const callbacks = withCallbacks ? callbacksFor(definition, AFTER_LOADING) : [];
  if (callbacks.length === 0) return;
  for (const record of records) {
    await runAfterFind(definition, record, callbacks);
    acceptAddedNames(record);
  }
}
