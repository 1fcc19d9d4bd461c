import type { ComponentChildren } from "preact";
import type { AnyUrlOptions } from "../../routing/url-options.ts";
import type { SubmitOptions } from "../forms/buttons.ts";
import { type FormOptions, formTag } from "../forms/form-tag.ts";
import { type PrefixedAttributes, splitPrefixed } from "../helper/attributes.ts";
import { component } from "../helper/definition.ts";

export interface ButtonToOptions extends FormOptions, SubmitOptions, PrefixedAttributes<"input"> {
  /** The button's caption. */
  readonly text?: string | undefined;
  /** The button's content, in place of `text`. */
  readonly children?: ComponentChildren;
}

export const ButtonTo = component<ButtonToOptions & AnyUrlOptions>(
  { text: "", method: "post" },
  ({ text, children, image, disable, ...options }, view) => {
    const [input, form] = splitPrefixed("input", options);
    const button =
      children === undefined
        ? view.use("SubmitTag", {
            alt: (image && text) || undefined,
            ...input,
            value: text,
            image,
            disable,
          })
        : view.use("ButtonTag", { ...input, children, image, disable });
    return formTag(form, button, view);
  },
);
