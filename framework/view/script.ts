import { contentHash } from "./assets/assets.ts";
import { element } from "./helper/attributes.ts";
import { component } from "./helper/definition.ts";
import { TOKEN_FIELD } from "./visitor/token.ts";

const source = `"use strict";
(() => {
  // Turbo runs the scripts in a page's body again on each visit.
  const loaded = Symbol.for("wheels.script");
  if (window[loaded]) return;
  window[loaded] = true;

  const declined = (element) => element?.dataset.confirm !== undefined && !confirm(element.dataset.confirm);
  const hidden = (name, value) => Object.assign(document.createElement("input"), { type: "hidden", name, value });
  const restorers = new Map();

  function cancel(event) {
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  function follow(link) {
    const { method, token } = link.dataset;
    const form = Object.assign(document.createElement("form"), { method: "post", action: link.href, hidden: true });
    if (link.target) form.target = link.target;
    if (method !== "post") form.append(hidden("_method", method));
    if (token && link.origin === location.origin) form.append(hidden("${TOKEN_FIELD}", token));
    copyTurboOptions(link, form);
    form.addEventListener("turbo:submit-end", () => form.remove());
    document.body.appendChild(form).requestSubmit();
  }

  function copyTurboOptions(link, form) {
    const [frame, scope] = [link.closest("turbo-frame"), link.closest("[data-turbo]")];
    if (frame) form.dataset.turboFrame = frame.getAttribute("target") || frame.id;
    if (scope) form.dataset.turbo = scope.dataset.turbo;
    for (const [name, value] of Object.entries(link.dataset)) if (name.startsWith("turbo")) form.dataset[name] = value;
  }

  function disable(button) {
    if (button?.dataset.disable === undefined || restorers.has(button)) return;
    const caption = button.dataset.disable;
    const part = button.tagName === "BUTTON" ? "textContent" : "value";
    const [value, content] = [button.value, [...button.childNodes]];
    button.disabled = true;
    if (caption) button[part] = caption;
    restorers.set(button, () => {
      restorers.delete(button);
      button.disabled = false;
      if (part === "value") button.value = value;
      else button.replaceChildren(...content);
    });
  }

  // A number field is a text input, so a number input that is not on the page checks its step.
  function isOffStep(field) {
    const { step, stepFrom } = field.dataset;
    const probe = Object.assign(document.createElement("input"), { type: "number", step });
    probe.setAttribute("value", stepFrom);
    probe.value = field.value;
    if (!field.willValidate || !probe.validity.stepMismatch) return false;
    field.setCustomValidity(probe.validationMessage);
    for (const name of ["input", "blur"]) field.addEventListener(name, () => field.setCustomValidity(""), { once: true });
    return !field.reportValidity();
  }

  addEventListener("submit", (event) => {
    if (event.target.noValidate || event.submitter?.formNoValidate) return;
    const fields = [...document.querySelectorAll("input[data-step-from]")];
    if (fields.some((field) => field.form === event.target && isOffStep(field))) cancel(event);
  }, true);

  // Questions are asked in the capture phase, before Turbo or any other script can send the request.
  addEventListener("click", (event) => {
    if (!event.defaultPrevented && declined(event.target.closest?.("a[data-confirm]"))) cancel(event);
  }, true);
  addEventListener("submit", (event) => {
    if (!event.defaultPrevented && (declined(event.submitter) || declined(event.target))) cancel(event);
  }, true);

  addEventListener("click", (event) => {
    const link = event.target.closest?.("a[data-method]");
    if (!link?.dataset.method || event.defaultPrevented) return;
    event.preventDefault();
    follow(link);
  });

  addEventListener("submit", (event) => {
    // A button that is disabled before the form is read would not send its own name and value.
    if (!event.defaultPrevented) setTimeout(disable, 0, event.submitter);
  });
  addEventListener("turbo:submit-start", ({ detail }) => disable(detail.formSubmission.submitter));
  addEventListener("turbo:submit-end", ({ detail }) => restorers.get(detail.formSubmission.submitter)?.());

  // The Back button can show the page just as it was left.
  for (const name of ["pageshow", "turbo:before-cache"]) {
    addEventListener(name, () => restorers.forEach((restore) => restore()));
  }
})();
`;

/** The one script behind `confirm`, `disable`, a link's `method` and a number's `step`. The application serves it at `path`. */
export const wheelsScript = { path: "/wheels/wheels.js", source, hash: contentHash(source) } as const;

export interface WheelsScriptTagOptions {
  /** The script's nonce, if your Content Security Policy requires one. */
  readonly nonce?: string | undefined;
}

export const WheelsScriptTag = component<WheelsScriptTagOptions>({}, (attributes, { page }) => {
  const src = `${page.viewEnvironment.assets.prefix}${wheelsScript.path}?v=${wheelsScript.hash}`;
  return element("script", { ...attributes, src, defer: true });
});
