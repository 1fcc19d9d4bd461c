import { findName } from "../../support/text/find-name.ts";
import type { Template } from "../define.ts";
import { type Definitions, viewFunction } from "../helper/definition.ts";
import { FlashMessages, type FlashMessagesOptions } from "./flash-messages.ts";
import { CsrfMetaTags } from "./token.ts";

/**
 * The helpers that read the visitor's flash or CSRF token.
 * A partial that uses one is never cached for others.
 */
export interface VisitorHelpers {
  /** One flash message, or `""` if there is none. Without a key, all of them. */
  readonly flash: { (key: string): string; (): Readonly<Record<string, string>> };
  /** Whether the flash has this key. */
  readonly flashKeyExists: (key: string) => boolean;
  /** How many messages the flash has. */
  readonly flashCount: () => number;
  /** Whether the flash has no messages. */
  readonly flashIsEmpty: () => boolean;
  /** The flash messages: a `<p class="<key>-message">` for each, in a `<div class="flash-messages">`. */
  readonly FlashMessages: Template<FlashMessagesOptions>;
  /** The `csrf-param` and `csrf-token` meta tags, for scripts. Nothing without `protectsFromForgery`. */
  readonly CsrfMetaTags: Template<{}>;
}

export const visitorHelpers = {
  flash: viewFunction(({ request }, key?: string) => {
    const flash = request.flashMessages();
    if (key === undefined) return flash;
    const name = findName(key, flash);
    return name === undefined ? "" : flash[name];
  }),
  flashKeyExists: viewFunction(
    ({ request }, key: string) => findName(key, request.flashMessages()) !== undefined,
  ),
  flashCount: viewFunction(({ request }) => Object.keys(request.flashMessages()).length),
  flashIsEmpty: viewFunction(({ request }) => Object.keys(request.flashMessages()).length === 0),
  FlashMessages,
  CsrfMetaTags,
} satisfies Definitions<VisitorHelpers>;
