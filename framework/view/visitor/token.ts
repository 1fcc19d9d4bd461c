import type { ComponentChildren } from "preact";
import { element } from "../helper/attributes.ts";
import { component } from "../helper/definition.ts";
import type { View } from "../view.ts";

/** The form field that carries the token of `protectsFromForgery`. */
export const TOKEN_FIELD = "authenticityToken";

export function tokenField({ request }: View): ComponentChildren {
  const token = request.authenticityToken();
  return token && element("input", { type: "hidden", name: TOKEN_FIELD, value: token });
}

export const CsrfMetaTags = component({}, (_, { request }) => {
  const token = request.authenticityToken();
  if (token === undefined) return null;
  return [
    element("meta", { name: "csrf-param", content: TOKEN_FIELD }),
    element("meta", { name: "csrf-token", content: token }),
  ];
});
