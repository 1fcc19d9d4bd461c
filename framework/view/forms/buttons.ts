import type { ButtonHTMLAttributes, ComponentChildren } from "preact";
import { imageAttributes } from "../assets/image-tag.ts";
import { type AttributesOf, element } from "../helper/attributes.ts";
import { component } from "../helper/definition.ts";

export interface SubmitOptions {
  /** A file in public/images to show in place of the caption. */
  readonly image?: string | undefined;
  /**
   * Disables the button while the form is submitting.
   * A string also replaces the caption for that time. Needs `WheelsScriptTag`.
   */
  readonly disable?: boolean | string | undefined;
  /** A question to ask before submitting. Needs `WheelsScriptTag`. */
  readonly confirm?: string | undefined;
}

export interface SubmitTagOptions
  extends SubmitOptions, AttributesOf<ButtonHTMLAttributes, "type" | "value"> {
  /** The caption. Default `Save changes`. */
  readonly value?: string | undefined;
  /** The alt text for `image`. Default: the file name, as words. */
  readonly alt?: string | undefined;
  readonly width?: number | string | undefined;
  readonly height?: number | string | undefined;
}

export const SubmitTag = component<SubmitTagOptions>({ value: "Save changes" }, (options, view) => {
  const { value, image, disable, confirm, ...rest } = options;
  view.refuseOwned(rest, ["type"]);
  const attributes = { ...rest, ...forScript(disable, confirm) };
  if (image) return element("input", { ...imageAttributes(image, attributes, view), type: "image" });
  return element("input", { ...attributes, type: "submit", value });
});

export interface ButtonTagOptions extends SubmitOptions, AttributesOf<ButtonHTMLAttributes> {
  /** The button's content, if it has no children. Default `Save changes`. */
  readonly content?: ComponentChildren;
  readonly children?: ComponentChildren;
}

export const ButtonTag = component<ButtonTagOptions>(
  { type: "submit", value: "save", content: "Save changes" },
  ({ content, children, image, disable, confirm, ...attributes }, view) => {
    const shown = image ? [view.use("ImageTag", { source: image }), children] : (children ?? content);
    return element("button", { ...attributes, ...forScript(disable, confirm) }, shown);
  },
);

function forScript(disable: SubmitOptions["disable"], confirm: SubmitOptions["confirm"]): object {
  return {
    ...(disable && { "data-disable": disable === true ? "" : disable }),
    ...(confirm && { "data-confirm": confirm }),
  };
}
