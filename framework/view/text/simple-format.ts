import { renderToString } from "preact-render-to-string";
import { entities } from "../../support/packages/deferred-libraries.ts";
import { element, type GlobalAttributes } from "../helper/attributes.ts";
import { component } from "../helper/definition.ts";
import { replaceText, type TextInput } from "./markup.ts";

export interface SimpleFormatOptions extends TextInput, GlobalAttributes {
  /** False leaves out the first `<p>` and the last `</p>`, for use inside a paragraph of your own. */
  readonly wrap?: boolean | undefined;
}

export const SimpleFormat = component<SimpleFormatOptions>(
  { wrap: true },
  ({ text, children = text, wrap, id, ...attributes }, { page }) => {
    const opening = (own: object): string => renderToString(element("p", own)).slice(0, -"</p>".length);
    const format = (run: string): string =>
      entities()
        .escapeText(run)
        .replace(/\r\n?/g, "\n")
        .replace(/\n+/g, (breaks) => (breaks.length === 1 ? "<br/>" : `</p>${opening(attributes)}`));

    return page.output.transformInOrder(children, (html) => {
      const paragraphs = replaceText(html.trim(), format);
      return wrap && paragraphs ? `${opening({ id, ...attributes })}${paragraphs}</p>` : paragraphs;
    });
  },
);
