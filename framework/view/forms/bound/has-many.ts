import { isMarkedForDeletion, isRecord } from "../../../model/form-binding.ts";
import type { Model } from "../../../model/model.ts";
import { joinKey } from "../../../model/record/keys.ts";
import { isList, listOf, type OneOrMany } from "../../../support/lists.ts";
import { childNotFound } from "../../errors.ts";
import { component } from "../../helper/definition.ts";
import type { View } from "../../view.ts";
import { tagField } from "../control.ts";
import { checkBox } from "../controls/check-box.ts";
import type { InputOptions } from "../controls/input.ts";
import { boundRadio, type RadioButtonOptions } from "../controls/radio-button.ts";
import { isSameValue } from "../field.ts";
import { labelDefaults } from "../labelled.ts";
import {
  checkAssignable,
  checkNesting,
  DELETE,
  mustBeAssignable,
  type PermittedOption,
} from "./assignable.ts";
import { boundField } from "./bound-field.ts";
import { findTarget, type Step } from "./target.ts";

interface ChildOptions extends PermittedOption {
  /** The child's primary key, in the order of its columns. A new parent's part is missing, and stays blank. */
  readonly keys: OneOrMany<string | number | bigint | null | undefined>;
}

export interface ParentNames {
  readonly objectName: string;
  readonly association: string;
}

export interface HasManyCheckBoxOptions extends InputOptions, ChildOptions {}

export const HasManyCheckBox = component<HasManyCheckBoxOptions & ParentNames>(
  labelDefaults,
  (given, view) => {
    const { objectName, association, keys, permitted: _, ...options } = given;
    view.refuseOwned(options, checkBox.owned);
    const { record, name, steps } = findChild({ objectName, association, keys }, view);
    if (mustBeAssignable(given, view)) checkNesting(steps, DELETE);
    const isDeleted = record === undefined || isMarkedForDeletion(record);
    const field = tagField(`${name}[${DELETE}]`, isDeleted, view);
    return checkBox.render(field, { ...options, checkedValue: 0, uncheckedValue: 1 }, view);
  },
);

export interface HasManyRadioButtonOptions extends RadioButtonOptions, ChildOptions {
  /** Checks this button when there is no such child, or its property is blank. */
  readonly checkIfBlank?: boolean | undefined;
}

export const HasManyRadioButton = component<
  HasManyRadioButtonOptions & ParentNames & { readonly property: string }
>({ ...labelDefaults, checkIfBlank: false }, (given, view) => {
  const { objectName, association, keys, property, tagValue, checkIfBlank, permitted: _, ...options } = given;
  view.refuseOwned(options, checkBox.owned);
  const { record, name, steps } = findChild({ objectName, association, keys }, view);
  if (mustBeAssignable(given, view)) {
    if (record) checkAssignable({ record, name, steps }, property);
    else checkNesting(steps, property);
  }
  const field = record
    ? boundField({ record, name, steps }, property, view)
    : tagField(`${name}[${property}]`, "", view);
  const checked = isSameValue(field.text, tagValue) || (checkIfBlank && field.text === "");
  return boundRadio(field, tagValue, { ...options, checked }, view);
});

interface Child {
  /** Undefined if the parent has no child with those keys. */
  readonly record: Model | undefined;
  readonly name: string;
  readonly steps: readonly Step[];
}

function findChild({ objectName, association, keys }: ParentNames & ChildOptions, view: View): Child {
  const { record: owner, name } = findTarget({ objectName }, view);
  const children: unknown = Reflect.get(owner, association) ?? (owner.isNew() ? [] : undefined);
  // Unticked boxes for children that were merely not loaded would delete them all.
  if (!isList(children)) throw childNotFound(`${name}[${association}]`);

  const key = joinKey(listOf(keys));
  const wanted = key.split(",");
  const hasKey = (child: Model): boolean => {
    const parts = String(child.key()).split(",");
    // Until it is saved, either side may lack the parent's part.
    return key !== "" && wanted.every((part, at) => part === parts[at] || part === "" || parts[at] === "");
  };
  return {
    record: children.filter(isRecord).find(hasKey),
    name: `${name}[${association}][${key}]`,
    steps: [{ owner, association }],
  };
}
