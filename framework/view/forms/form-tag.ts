import type { ComponentChildren, FormHTMLAttributes, VNode } from "preact";
import { checkAttributes } from "../../routing/target-checks.ts";
import { type AnyUrlOptions, splitUrlOptions } from "../../routing/url-options.ts";
import { type AttributesOf, element } from "../helper/attributes.ts";
import { component } from "../helper/definition.ts";
import type { Method } from "../links/link-to.ts";
import { safeUrl } from "../links/safe-url.ts";
import { inContext } from "../output.ts";
import { tokenField } from "../visitor/token.ts";
import type { View } from "../view.ts";

export interface FormOptions extends AttributesOf<FormHTMLAttributes, "action" | "method"> {
  /** The HTTP method. Default `post`, or `patch`, `put` or `delete` if the action's route requires it. */
  readonly method?: Method | undefined;
  /** A question to ask before submitting. Needs `WheelsScriptTag`. */
  readonly confirm?: string | undefined;
}

export interface StartFormTagOptions extends FormOptions {
  /** Lets the form upload files. */
  readonly multipart?: boolean | undefined;
  readonly children?: ComponentChildren;
}

export const StartFormTag = component<StartFormTagOptions & AnyUrlOptions>(
  { method: "post", multipart: false },
  ({ multipart, children, ...options }, view) =>
    formTag(multipart ? { enctype: "multipart/form-data", ...options } : options, children, view),
);

const OWN_OPTIONS = new Set(["method", "confirm"]);

/** Renders a form with its hidden fields: `_method` and the CSRF token, or for GET the URL's query. */
export function formTag(
  options: Pick<FormOptions, "method" | "confirm"> & AnyUrlOptions,
  children: ComponentChildren,
  view: View,
): VNode {
  const { method = "post", confirm } = options;
  const [target, attributes] = splitUrlOptions(options, view.request.urlContext.router, OWN_OPTIONS);
  if (view.isDeveloping) checkAttributes(attributes);
  const action = safeUrl(view.urlFor(target), view);
  if (confirm) attributes["data-confirm"] = confirm;

  if (method === "get") {
    return element("form", { action, method, ...attributes }, [
      queryFields(action),
      inForm("isInGetForm", children, view),
    ]);
  }
  const sentAs = method === "post" ? inPlaceOfPost(view.methodsFor(target)) : method;
  const override = sentAs !== undefined && hidden("_method", sentAs);
  const isPlain = view.isDeveloping && (attributes.enctype ?? attributes.encType) === undefined;
  const fields = isPlain ? inForm("isInPlainForm", children, view) : children;
  return element("form", { action, method: "post", ...attributes }, [override, tokenField(view), fields]);
}

/** The `_method` override for a route that does not accept POST, such as a resource's `update` or `delete`. */
function inPlaceOfPost(methods: readonly string[] | undefined): string | undefined {
  if (methods === undefined || methods.includes("POST")) return undefined;
  return methods.find((method) => method !== "GET")?.toLowerCase();
}

/** Browsers drop the query from a GET form's action URL, so it is repeated as hidden fields. */
function queryFields(action: string | undefined): VNode[] {
  const query = /^[^#?]*\?([^#]*)/.exec(action ?? "")?.[1];
  return [...new URLSearchParams(query)].map(([name, value]) => hidden(name, value));
}

function inForm(
  kind: "isInGetForm" | "isInPlainForm",
  children: ComponentChildren,
  { page }: View,
): ComponentChildren {
  const mark = (isInside: boolean) => inContext(() => void (page[kind] = isInside));
  return [mark(true), children, mark(false)];
}

function hidden(name: string, value: string): VNode {
  return element("input", { type: "hidden", name, value });
}
