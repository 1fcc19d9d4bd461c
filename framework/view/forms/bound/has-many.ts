import { isMarkedForDeletion, isRecord, type RowKeyPart, rowKeys } from "../../../model/form-binding.ts";
import { DELETE } from "../../../model/nested-fields.ts";
import type { Model } from "../../../model/model.ts";
import { joinKey, keyText } from "../../../model/record/keys.ts";
import { isList, type OneOrMany } from "../../../support/utilities/lists.ts";
import { childNotFound, fieldNotAssignable, wrongRowKeys } from "../../errors.ts";
import { component } from "../../helper/definition.ts";
import type { View } from "../../view.ts";
import { tagField } from "../control.ts";
import { checkBox } from "../controls/check-box.ts";
import type { InputOptions } from "../controls/input.ts";
import { boundRadio, type RadioButtonOptions } from "../controls/radio-button.ts";
import { isSameValue } from "../field.ts";
import { labelDefaults } from "../labelled.ts";
import { checkAssignable, checkNesting, mustBeAssignable, type PermittedOption } from "./assignable.ts";
import { boundField } from "./bound-field.ts";
import { findTarget, type Step } from "./target.ts";

interface ChildOptions extends PermittedOption {
  /**
   * The join row's two foreign keys, or its primary key, in column order. An unsaved parent has no key yet,
   * and its part is left blank.
   */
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
    const { objectName: _name, association: _association, keys: _keys, permitted: _, ...options } = given;
    view.refuseOwned(options, checkBox.owned);
    const { record, name, steps } = findChild(given, view);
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
  const { objectName: _name, association: _association, keys: _keys, permitted: _, ...rest } = given;
  const { property, tagValue, checkIfBlank, ...options } = rest;
  view.refuseOwned(options, checkBox.owned);
  const { record, name, steps } = findChild(given, view);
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

function findChild(options: ParentNames & ChildOptions, view: View): Child {
  const { objectName, association, keys } = options;
  const { record: owner, name } = findTarget({ objectName }, view);
  const children: unknown = Reflect.get(owner, association) ?? (owner.isNew() ? [] : undefined);
  // The association must be loaded. Otherwise every box would be unticked,
  // and submitting would delete the children.
  if (!isList(children)) throw childNotFound(`${name}[${association}]`);

  const wanted = (isList(keys) ? keys : [keys]).map(keyText);
  const ways = rowKeys(owner, association);
  const fits = ({ parentText }: RowKeyPart, at: number): boolean =>
    parentText === undefined || wanted[at] === "" || wanted[at] === parentText;
  const parts = ways.find((way) => way.length === wanted.length && way.every(fits));
  if (parts === undefined) {
    const names = (ways.at(-1) ?? []).map((part) => part.name);
    throw wrongRowKeys(association, names);
  }
  for (const part of mustBeAssignable(options, view) ? parts : []) {
    const model = part.refusedBy();
    if (model !== undefined) throw fieldNotAssignable(model, part.name);
  }

  // Skip the parent's part of the key, which an unsaved child may not have yet.
  const hasKey = (child: Model): boolean =>
    parts.every(
      ({ parentText, textIn }, at) =>
        parentText !== undefined || (wanted[at] !== "" && textIn(child) === wanted[at]),
    );
  return {
    record: children.filter(isRecord).find(hasKey),
    name: `${name}[${association}][${joinKey(wanted)}]`,
    steps: [{ owner, association }],
  };
}
