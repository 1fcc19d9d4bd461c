import type { ComponentChildren } from "preact";
import { isList } from "../../support/utilities/lists.ts";
import { component, type Filled, type Helper } from "../helper/definition.ts";
import type { View } from "../view.ts";
import { type Field, idOf } from "./field.ts";
import { formText } from "./form-text.ts";

/** A kind of form control. It renders a field without knowing whether a model is behind it. */
export interface Control<Options> {
  readonly defaults: Partial<Options>;
  /** The attributes that it sets itself. */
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

/** The `…Tag` helper for a control, which takes a `name`, and its value from the option `valueOption`. */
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
  /** The name under which the value reaches `params`. */
  readonly name: string;
}

export function tagField(name: string, value: unknown, view: View): Field {
  const text = formText(value, view);
  const texts = isList(value) ? value.map((item) => formText(item, view)) : [text];
  return { name, id: idOf(name), text, texts, errors: [], messageId: "", isStored: false, limits: {} };
}
