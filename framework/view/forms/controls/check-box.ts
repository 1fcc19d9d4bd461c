import { element } from "../../helper/attributes.ts";
import { component } from "../../helper/definition.ts";
import { control, tagField, type TagName } from "../control.ts";
import { choiceId, isSameValue, type Scalar } from "../field.ts";
import { labelDefaults, labelled } from "../labelled.ts";
import { companion } from "./companion.ts";
import type { InputOptions } from "./input.ts";

export interface CheckBoxOptions<Value = Scalar> extends InputOptions {
  /** What a ticked box sends. Default 1. */
  readonly checkedValue?: Value | undefined;
  /** What an unticked box sends. Default 0. */
  readonly uncheckedValue?: Scalar | undefined;
}

const defaults = { ...labelDefaults, checkedValue: 1, uncheckedValue: 0 };

export const checkBox = control<CheckBoxOptions, typeof defaults>(
  defaults,
  (field, { checkedValue, uncheckedValue, ...options }, view) => {
    const isOn = isSameValue(field.text, 1) && !isSameValue(uncheckedValue, 1);
    const checked = isOn || isSameValue(field.text, checkedValue);
    // A stored value may be neither the checked nor the unchecked one, such as null. The unticked box then
    // submits that value, so that it is not overwritten.
    const isOtherValue = field.isStored && !checked && !isSameValue(field.text, uncheckedValue);
    const unchecked = isOtherValue ? field.text : String(uncheckedValue);
    const value = isOn && field.isStored && field.kind === "integer" ? field.text : String(checkedValue);
    return labelled(field, options, view, (attributes) => [
      element("input", { ...attributes, type: "checkbox", value, checked }),
      companion(attributes, unchecked),
    ]);
  },
);

export interface CheckBoxTagOptions extends InputOptions, TagName {
  /** What a ticked box sends. Default 1. */
  readonly value?: Scalar | undefined;
  readonly checked?: boolean | undefined;
}

const tagDefaults = { ...labelDefaults, value: 1, checked: false };

export const CheckBoxTag = component<CheckBoxTagOptions, typeof tagDefaults>(
  tagDefaults,
  ({ name, value, ...options }, view) => {
    view.refuseOwned(options, ["type"]);
    const field = tagField(name, value, view);
    return labelled({ ...field, id: choiceId(field, value, view.page) }, options, view, (attributes) => [
      element("input", { ...attributes, type: "checkbox", value: field.text }),
      name.endsWith("[]") && companion(attributes, ""),
    ]);
  },
);
