import type { PartialInputHTMLAttributes } from "preact";
import { uploadNeedsMultipart } from "../../errors.ts";
import { type AttributesOf, element } from "../../helper/attributes.ts";
import { type Control, control } from "../control.ts";
import type { Field, Limits } from "../field.ts";
import { labelDefaults, labelled, type LabelOptions } from "../labelled.ts";
import { sentValue } from "./choices.ts";
import { companion } from "./companion.ts";
import { inputFor } from "./input-types.ts";
import { textArea, textLimits } from "./text-area.ts";

type Owned = "name" | "type" | "value" | "checked" | "defaultValue" | "defaultChecked" | keyof LabelOptions;

export interface InputAttributes extends AttributesOf<PartialInputHTMLAttributes<HTMLInputElement>, Owned> {
  /** The id of a `<datalist>` of suggestions. */
  readonly list?: string | undefined;
}

export interface InputOptions extends InputAttributes, LabelOptions {}

type TypedInput = "email" | "url" | "tel" | "search" | "number" | "date" | "time" | "datetime-local";

export interface TextFieldOptions extends InputOptions {
  /** The input's `type` attribute. Default `text`. */
  readonly type?: "text" | TypedInput | "color" | "range" | "month" | "week" | undefined;
}

export const textInput = control<TextFieldOptions>(
  labelDefaults,
  (field, options, view) => {
    if (/[\r\n]/.test(field.text)) return textArea.render(field, { ...options, type: undefined }, view);
    const { type, value } = inputFor(field, options);
    return labelled(field, options, view, (attributes) =>
      element("input", Object.assign(limitsFor(type, field, attributes), attributes, { type, value })),
    );
  },
  ["name", "value", "checked"],
);

export function typedInput(type: TypedInput): Control<InputOptions> {
  return control<InputOptions>(labelDefaults, (field, options, view) =>
    textInput.render(field, { ...options, type }, view),
  );
}

/** Never shows a value. Not `required` for a saved record, which already has a password. */
export const passwordInput = control<InputOptions>(labelDefaults, (field, options, view) =>
  labelled(field, options, view, (attributes) => [
    element("input", { required: field.limits.required && !field.isStored, ...attributes, type: "password" }),
    field.isStored && field.kind !== undefined && !field.ignoresBlank && companion(attributes, "", "unshown"),
  ]),
);

export const fileInput = control<InputOptions>(labelDefaults, (field, options, view) => {
  if (view.page.isInPlainForm) throw uploadNeedsMultipart(field.name);
  return labelled(field, options, view, (attributes) => element("input", { ...attributes, type: "file" }));
});

export interface HiddenFieldOptions extends InputAttributes {
  readonly id?: string | undefined;
}

export const hiddenInput = control<HiddenFieldOptions>({}, ({ id, name, text }, attributes, view) =>
  element("input", { id, ...attributes, name, type: "hidden", value: sentValue(text, view) }),
);

/** The validation attributes that HTML allows on this type of input. */
function limitsFor(type: string, { limits, text }: Field, attributes: object): Limits {
  const { required, step } = limits;
  if (type === "color" || type === "range") return {};
  if (type === "number") return { required, step };
  if (type === "time" || type === "datetime-local") return { required, step: stepToKeep(text) };
  return /^(date|month|week)$/.test(type) ? { required } : textLimits(limits, attributes);
}

/** The `step` that a time with seconds or milliseconds needs, since browsers default to whole minutes. */
function stepToKeep(time: string): number | undefined {
  if (/\.\d*[1-9]/.test(time)) return 0.001;
  return /:\d\d:(?!00)/.test(time) ? 1 : undefined;
}
