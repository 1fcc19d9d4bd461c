import { contentHash } from "./assets/assets.ts";
import { element } from "./helper/attributes.ts";
import { component } from "./helper/definition.ts";
import { TOKEN_FIELD } from "./visitor/token.ts";

const source = `"use strict";
(() => {
  const declined = (element) => element?.dataset.confirm !== undefined && !confirm(element.dataset.confirm);
  const hidden = (name, value) => Object.assign(document.createElement("input"), { type: "hidden", name, value });
  const undo = [];

  function follow(link) {
    const { method, token } = link.dataset;
    const form = Object.assign(document.createElement("form"), { method: "post", action: link.href, hidden: true });
    if (link.target) form.target = link.target;
    if (method !== "post") form.append(hidden("_method", method));
    if (token && link.origin === location.origin) form.append(hidden("${TOKEN_FIELD}", token));
    document.body.appendChild(form).submit();
  }

  function disable(button) {
    const caption = button.dataset.disable;
    const part = button.tagName === "BUTTON" ? "textContent" : "value";
    const [value, content] = [button.value, [...button.childNodes]];
    button.disabled = true;
    if (caption) button[part] = caption;
    undo.push(() => {
      button.disabled = false;
      if (part === "value") button.value = value;
      else button.replaceChildren(...content);
    });
  }

  addEventListener("click", (event) => {
    const link = event.target.closest?.("a[data-confirm], a[data-method]");
    if (!link || event.defaultPrevented) return;
    if (declined(link)) return event.preventDefault();
    if (!link.dataset.method) return;
    event.preventDefault();
    follow(link);
  });

  addEventListener("submit", (event) => {
    if (event.defaultPrevented) return;
    if (declined(event.submitter) || declined(event.target)) return event.preventDefault();
    // A button that is disabled before the form is read would not send its own name and value.
    if (event.submitter?.dataset.disable !== undefined) setTimeout(disable, 0, event.submitter);
  });

  // The Back button can show the page just as it was left.
  addEventListener("pageshow", () => undo.splice(0).forEach((restore) => restore()));
})();
`;

/** The one script behind `confirm`, `disable` and a link's `method`. The application serves it at `path`. */
export const wheelsScript = { path: "/wheels/wheels.js", source, hash: contentHash(source) } as const;

export interface WheelsScriptTagOptions {
  /** For a content security policy that asks for one. */
  readonly nonce?: string | undefined;
}

export const WheelsScriptTag = component<WheelsScriptTagOptions>({}, (attributes, { page }) => {
  const src = `${page.site.assets.prefix}${wheelsScript.path}?v=${wheelsScript.hash}`;
  return element("script", { ...attributes, src, defer: true });
});
