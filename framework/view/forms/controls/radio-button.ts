import type { ComponentChildren } from "preact";
import { element } from "../../helper/attributes.ts";
import { component } from "../../helper/definition.ts";
import type { View } from "../../view.ts";
import { control, tagField, type TagName } from "../control.ts";
import { choiceId, type Field, isSameValue, keepsSpelling, type Scalar } from "../field.ts";
import { labelDefaults, labelled } from "../labelled.ts";
import type { InputOptions } from "./input.ts";

export interface RadioButtonOptions extends InputOptions {
  /**
   * The value that this button sends, and its default label. The button is checked if the property equals it.
   */
  readonly tagValue: Scalar;
}

export const radioButton = control<RadioButtonOptions>(
  labelDefaults,
  (field, { tagValue, ...options }, view) =>
    boundRadio(field, tagValue, { ...options, checked: isSameValue(field.text, tagValue) }, view),
);

export interface RadioButtonTagOptions extends InputOptions, TagName {
  /** What this button sends. */
  readonly value: Scalar;
  readonly checked?: boolean | undefined;
}

export const RadioButtonTag = component<RadioButtonTagOptions>(
  { ...labelDefaults, checked: false },
  ({ name, value, ...options }, view) => {
    view.refuseOwned(options, ["type"]);
    return radio(tagField(name, value, view), value, options, view);
  },
);

type Options = InputOptions & { readonly checked?: boolean | undefined };

/** The property's label would be the same on every button, so each is labelled with its value. */
export function boundRadio(field: Field, value: Scalar, options: Options, view: View): ComponentChildren {
  const words = typeof value === "boolean" ? (value ? "Yes" : "No") : String(value) || "None";
  const sent = keepsSpelling(field) && isSameValue(field.text, value) ? field.text : value;
  return radio(field, sent, { label: view.use("humanize", words), ...options }, view);
}

function radio(field: Field, value: Scalar, options: Options, view: View): ComponentChildren {
  return labelled({ ...field, id: choiceId(field, value, view.page) }, options, view, (attributes) =>
    element("input", { required: field.limits.required, ...attributes, type: "radio", value: String(value) }),
  );
}
