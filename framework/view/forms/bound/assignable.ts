import { intendedProperty } from "../../../model/field-hints.ts";
import { describeAssociation, isAssignable } from "../../../model/form-binding.ts";
import { DELETE } from "../../../model/nested-fields.ts";
import { associationNotNested, deletionNotAllowed, fieldMisspelt, fieldNotAssignable } from "../../errors.ts";
import type { View } from "../../view.ts";
import type { Step, Target } from "./target.ts";

export interface PermittedOption {
  /** Says that the action takes this field itself, with `permit` or from `params`, though the model would not. */
  readonly permitted?: boolean | undefined;
}

/** Whether to check a field. The value of one that the visitor cannot change is no loss. */
export function mustBeAssignable(options: object, view: View): boolean {
  if (!view.isDeveloping) return false;
  return !["permitted", "disabled", "readonly", "readOnly"].some((name) => Reflect.get(options, name));
}

/** Refuses a field whose value the model would drop. */
export function checkAssignable({ record, steps }: Target, property: string): void {
  checkNesting(steps, property);
  const isDeletion = property === DELETE && steps.length > 0;
  if (isDeletion || isAssignable(record, property)) return;
  const [model, intended] = [record.constructor.name, intendedProperty(record, property)];
  throw intended === undefined
    ? fieldNotAssignable(model, property)
    : fieldMisspelt(model, property, intended);
}

/** Refuses a field of a child that its parent would not save, or not delete. */
export function checkNesting(steps: readonly Step[], property: string): void {
  for (const step of steps) {
    const { owner, association } = step;
    const { isNested, allowsDelete } = describeAssociation(owner, association);
    if (!isNested) throw associationNotNested(owner.constructor.name, association);
    if (property === DELETE && step === steps.at(-1) && !allowsDelete)
      throw deletionNotAllowed(owner.constructor.name, association);
  }
}
