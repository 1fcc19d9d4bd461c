import type { TextareaHTMLAttributes } from "preact";
import { type AttributesOf, element } from "../../helper/attributes.ts";
import { control } from "../control.ts";
import type { Limits } from "../field.ts";
import { labelDefaults, labelled, type LabelOptions } from "../labelled.ts";

type Owned = "name" | "value" | "defaultValue" | keyof LabelOptions;

export interface TextAreaOptions extends AttributesOf<TextareaHTMLAttributes, Owned>, LabelOptions {}

export const textArea = control<TextAreaOptions>(labelDefaults, (field, options, view) => {
  // HTML drops a newline right after the opening tag, so text that starts with one needs an extra one.
  const text = /^[\r\n]/.test(field.text) ? `\n${field.text}` : field.text;
  return labelled(field, options, view, (attributes) =>
    element("textarea", { ...textLimits(field.limits, attributes), ...attributes }, text),
  );
});

/** The validation attributes for text. Omits `maxlength` if the options have Preact's spelling, `maxLength`. */
export function textLimits({ required, maxlength }: Limits, attributes: object): Limits {
  return "maxLength" in attributes ? { required } : { required, maxlength };
}
