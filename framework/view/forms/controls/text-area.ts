import type { TextareaHTMLAttributes } from "preact";
import { type AttributesOf, element } from "../../helper/attributes.ts";
import { control } from "../control.ts";
import type { Limits } from "../field.ts";
import { labelDefaults, labelled, type LabelOptions } from "../labelled.ts";

type Owned = "name" | "value" | "defaultValue" | keyof LabelOptions;

export interface TextAreaOptions extends AttributesOf<TextareaHTMLAttributes, Owned>, LabelOptions {}

export const textArea = control<TextAreaOptions>(labelDefaults, (field, options, view) => {
  // HTML drops a newline that follows the opening tag, so one that belongs to the text needs another.
  const text = /^[\r\n]/.test(field.text) ? `\n${field.text}` : field.text;
  return labelled(field, options, view, (attributes) =>
    element("textarea", { ...textLimits(field.limits, attributes), ...attributes }, text),
  );
});

/** The limits of a control for text. Preact also takes `maxLength`, which must not come out twice. */
export function textLimits({ required, maxlength }: Limits, attributes: object): Limits {
  return "maxLength" in attributes ? { required } : { required, maxlength };
}
