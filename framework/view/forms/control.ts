import type { ComponentChildren } from "preact";
import { isList } from "../../support/utilities/lists.ts";
import { component, type Filled, type Helper } from "../helper/definition.ts";
import type { View } from "../view.ts";
import { type Field, idOf } from "./field.ts";
import { formText } from "./form-text.ts";

/** A kind of form control, shared by the model-bound helper and the `…Tag` helper. */
export interface Control<Options> {
  readonly defaults: Partial<Options>;
  /** The attributes that the control sets itself, and so rejects as options. */
  readonly owned: readonly string[];
  render(field: Field, options: object, view: View): ComponentChildren;
}

export function control<Options, Defaults extends Partial<Options> = {}>(
  defaults: Defaults,
  render: (field: Field, options: Filled<Options, Defaults>, view: View) => ComponentChildren,
  owned: readonly string[] = ["name", "type", "value", "checked"],
): Control<Options> {
  return { defaults, owned, render };
}

/** Makes a control's `…Tag` helper. `valueOption` names the option that holds the value. */
export function tag<Options>(kind: Control<Options>, valueOption = "value"): Helper<Options> {
  const { call } = component<TagName & Record<string, unknown>>(
    {},
    ({ name, [valueOption]: value, ...options }, view) => {
      view.refuseOwned(options, kind.owned);
      return kind.render(tagField(name, value, view), options, view);
    },
  );
  return { optionsAt: 0, defaults: kind.defaults, call };
}

export interface TagName {
  /** The field's name, which is its key in `params`. */
  readonly name: string;
}

export function tagField(name: string, value: unknown, view: View): Field {
  const text = formText(value, view);
  const texts = isList(value) ? value.map((item) => formText(item, view)) : [text];
  return { name, id: idOf(name), text, texts, errors: [], messageId: "", isStored: false, limits: {} };
}
