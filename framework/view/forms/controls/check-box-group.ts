import type { FieldsetHTMLAttributes } from "preact";
import { type AttributesOf, element } from "../../helper/attributes.ts";
import { control } from "../control.ts";
import { choiceId } from "../field.ts";
import { errorAttributes, type LabelOptions, wrapped } from "../labelled.ts";
import { type ChoiceOptions, choicesFor } from "./choices.ts";
import { needsTextArea, listCompanions } from "./list.ts";
import { textArea } from "./text-area.ts";

type Framing = "label" | "wrapper" | "errorElement" | "errorClass" | "id" | "aria-describedby";

export interface CheckBoxGroupOptions
  extends AttributesOf<FieldsetHTMLAttributes, "name" | Framing>, Pick<LabelOptions, Framing> {}

export const checkBoxGroup = control<CheckBoxGroupOptions & ChoiceOptions>(
  // The error element is a div, because a span cannot contain a fieldset.
  { errorElement: "div", errorClass: "field-with-errors" },
  (field, { options, valueField, textField, label = field.label, ...rest }, view) => {
    if (needsTextArea(field)) return textArea.render(field, { ...rest, label }, view);
    const { wrapper, errorElement, errorClass, ...attributes } = rest;
    const shared = { name: `${field.name}[]`, form: attributes.form, ...errorAttributes(field, {}) };
    const texts = field.texts.filter((text) => text !== "");
    const choices = choicesFor({ ...field, texts }, { options, valueField, textField }, view);
    const boxes = choices.map(({ value, text, isChosen }) => {
      const id = choiceId(field, value, view.page);
      const box = element("input", { id, ...shared, type: "checkbox", value, checked: isChosen });
      return element("label", { for: id }, [box, text]);
    });
    const content = [label && element("legend", {}, label), boxes, listCompanions(field, choices, shared)];
    return wrapped(field, rest, view, element("fieldset", { id: field.id, ...attributes }, content));
  },
);
