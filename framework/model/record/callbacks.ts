import { incorrectArguments } from "../../support/error.ts";
import type { Definition } from "../definition/definition.ts";
import { methodNotFound } from "../errors.ts";
import type { Values } from "./state.ts";

export const CALLBACK_NAMES = [
  "afterNew",
  "afterFind",
  "afterInitialization",
  "beforeValidation",
  "beforeValidationOnCreate",
  "beforeValidationOnUpdate",
  "afterValidation",
  "afterValidationOnCreate",
  "afterValidationOnUpdate",
  "beforeSave",
  "beforeCreate",
  "beforeUpdate",
  "afterCreate",
  "afterUpdate",
  "afterSave",
  "beforeDelete",
  "afterDelete",
] as const;

/** The moments in a record's life at which callbacks run. */
export type CallbackName = (typeof CALLBACK_NAMES)[number];

/** The name of a method, or a function that takes the record. */
export type Callback = string | ((record: never) => unknown);

const NONE: readonly Callback[] = [];

export function callbacksFor(
  { declarations }: Definition,
  names: readonly CallbackName[],
): readonly Callback[] {
  if (declarations.callbacks.size === 0) return NONE;
  return names.flatMap((name) => declarations.callbacks.get(name) ?? []);
}

/** Calls a callback on a record, or on a flat row. */
export function invoke({ name, Class }: Definition, callback: Callback, record: Values): unknown {
  if (typeof callback === "function") return Reflect.apply(callback, record, [record]);
  const method: unknown = record[callback] ?? Reflect.get(Class.prototype, callback);
  if (typeof method !== "function")
    throw methodNotFound(name, callback, Object.getOwnPropertyNames(Class.prototype));
  return Reflect.apply(method, record, [record]);
}

/** Runs callbacks in order, until one gives false. */
export async function runCallbacks(
  definition: Definition,
  record: Values,
  callbacks: readonly Callback[],
): Promise<boolean> {
  for (const callback of callbacks) if ((await invoke(definition, callback, record)) === false) return false;
  return true;
}

/** `new` gives its record at once, so these callbacks cannot wait for anything. */
export function runAfterNew(definition: Definition, record: Values): void {
  for (const callback of callbacksFor(definition, ["afterNew", "afterInitialization"])) {
    const result = invoke(definition, callback, record);
    if (result === false) return;
    if (!(result instanceof Promise)) continue;
    result.catch(() => {});
    throw incorrectArguments(
      `An \`afterNew\` or \`afterInitialization\` callback of the \`${definition.name}\` model is asynchronous.`,
      "Move its work to `beforeValidation` or `afterFind`, which are awaited.",
    );
  }
}

/** An object that an `afterFind` callback gives is merged into the record or row. */
export async function runAfterFind(
  definition: Definition,
  record: Values,
  callbacks: readonly Callback[],
): Promise<void> {
  for (const callback of callbacks) {
    const result = await invoke(definition, callback, record);
    if (result === false) return;
    if (typeof result === "object" && result?.constructor === Object) Object.assign(record, result);
  }
}

/** Calls a record's own method, which its model may have overridden. */
export async function callMethod(
  record: Values,
  name: "save" | "update" | "delete",
  ...parameters: unknown[]
): Promise<boolean> {
  const method = record[name];
  return typeof method === "function" && (await Reflect.apply(method, record, parameters)) === true;
}
