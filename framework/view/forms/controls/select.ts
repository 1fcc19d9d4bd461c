import type { PartialSelectHTMLAttributes, VNode } from "preact";
import { type AttributesOf, element } from "../../helper/attributes.ts";
import { control } from "../control.ts";
import { labelDefaults, labelled, type LabelOptions } from "../labelled.ts";
import { type Choice, type ChoiceOptions, choicesFor, sentValue } from "./choices.ts";
import { needsTextArea, listCompanions } from "./list.ts";
import { textArea } from "./text-area.ts";

type Owned = "name" | "value" | "defaultValue" | keyof LabelOptions;

export interface SelectAttributes extends AttributesOf<
  PartialSelectHTMLAttributes<HTMLSelectElement>,
  Owned
> {
  /** Adds a blank first option. Give a string to use as that option's text. */
  readonly includeBlank?: boolean | string | undefined;
}

export interface SelectOptions extends SelectAttributes, LabelOptions {
  /** Allows several options to be selected. They arrive in `params` as a list, which is empty if none is. */
  readonly multiple?: boolean | undefined;
}

export const select = control<SelectOptions & ChoiceOptions>(
  { ...labelDefaults, includeBlank: false, multiple: false },
  (field, { options, valueField, textField, includeBlank, multiple, ...rest }, view) => {
    if (multiple && needsTextArea(field)) return textArea.render(field, rest, view);
    const one = field.kind === "json" ? [field.text] : field.texts.slice(0, 1);
    const texts = multiple ? field.texts.filter((text) => text !== "") : one;
    const offered = choicesFor({ ...field, texts }, { options, valueField, textField }, view);
    const choices = withBlank(offered, includeBlank).map((choice) => ({
      ...choice,
      value: sentValue(choice.value, view),
    }));
    // HTML allows `required` only on a multiple select, or one whose first option is blank.
    const required = field.limits.required && (multiple || choices[0]?.value === "");
    const name = multiple && !field.name.endsWith("[]") ? `${field.name}[]` : field.name;

    return labelled({ ...field, name }, rest, view, (attributes) => [
      element("select", { required, ...attributes, multiple }, choices.map(optionTag)),
      multiple && listCompanions(field, offered, attributes),
    ]);
  },
);

export function withBlank(
  choices: readonly Choice[],
  includeBlank: boolean | string | undefined,
): readonly Choice[] {
  if (!includeBlank) return choices;
  const blank = { value: "", text: includeBlank === true ? "" : includeBlank, isChosen: false };
  return [blank, ...choices.filter(({ value }) => value !== "")];
}

export function optionTag({ value, text, isChosen }: Choice): VNode {
  // HTML asks for a label on an option that has no text.
  return element("option", { value, selected: isChosen, label: text === "" ? " " : undefined }, text);
}
