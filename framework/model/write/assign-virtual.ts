import { isRequestData } from "../../support/request-data.ts";
import type { Definition } from "../definition/definition.ts";
import { stateIfAny, type Values } from "../record/state.ts";
import { assignInput } from "./assign-input.ts";
import { assignSentValue } from "./assign-value.ts";

/** The validations that imply a single text value, never a list. */
const FOR_TEXT = new Set(["confirmation", "format", "numericality"]);
const PASSWORD = /^(?:new|old|current)?password$/i;

/** Guesses from the property's name and validations, since TypeScript's types are gone at run time. */
function isForText({ declarations }: Definition, name: string): boolean {
  return (
    PASSWORD.test(name) ||
    declarations.rules.some(({ kind, property }) => property === name && FOR_TEXT.has(kind))
  );
}

/** Sets a non-column property from a request, and checks the value's type if the model declares or implies one. */
export function assignSentVirtual(
  definition: Definition,
  record: Values,
  name: string,
  value: unknown,
): void {
  const declared = definition.declarations.properties.get(name)?.dataType;
  const kind =
    declared ??
    (typeof value !== "string" && !isRequestData(value) && isForText(definition, name) ? "text" : undefined);
  if (kind !== undefined) return assignInput(definition, record, name, { kind }, value);
  assignSentValue(record, name, value);
  stateIfAny(record)?.refusals?.delete(name);
}
