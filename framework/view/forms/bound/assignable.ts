import { intendedProperty } from "../../../model/field-hints.ts";
import { describeAssociation, isAssignable } from "../../../model/form-binding.ts";
import { DELETE } from "../../../model/nested-fields.ts";
import { associationNotNested, deletionNotAllowed, fieldMisspelt, fieldNotAssignable } from "../../errors.ts";
import type { View } from "../../view.ts";
import type { Step, Target } from "./target.ts";

export interface PermittedOption {
  /**
   * Skips the development check that request data may set this property. Use it when the action passes
   * `permit`, or reads the value from `params` itself.
   */
  readonly permitted?: boolean | undefined;
}

/** Whether to check that a field is assignable. Disabled and read-only fields have no edits to lose. */
export function mustBeAssignable(options: object, view: View): boolean {
  if (!view.isDeveloping) return false;
  return !["permitted", "disabled", "readonly", "readOnly"].some((name) => Reflect.get(options, name));
}

/** Throws if the model would ignore this field when the form is submitted. */
export function checkAssignable({ record, steps }: Target, property: string): void {
  checkNesting(steps, property);
  const isDeletion = property === DELETE && steps.length > 0;
  if (isDeletion || isAssignable(record, property)) return;
  const [model, intended] = [record.constructor.name, intendedProperty(record, property)];
  throw intended === undefined
    ? fieldNotAssignable(model, property)
    : fieldMisspelt(model, property, intended);
}

/** Throws if the parent would not save this nested record, or for `_delete` would not delete it. */
export function checkNesting(steps: readonly Step[], property: string): void {
  for (const step of steps) {
    const { owner, association } = step;
    const { isNested, allowsDelete } = describeAssociation(owner, association);
    if (!isNested) throw associationNotNested(owner.constructor.name, association);
    if (property === DELETE && step === steps.at(-1) && !allowsDelete)
      throw deletionNotAllowed(owner.constructor.name, association);
  }
}
