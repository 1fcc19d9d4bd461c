import type { ComponentChildren } from "preact";
import { element, type ElementName, type GlobalAttributes } from "../../helper/attributes.ts";
import { component } from "../../helper/definition.ts";
import { idOf, messageIdOf } from "../field.ts";
import { findTarget, type TargetOptions } from "./target.ts";

export interface ErrorMessagesForOptions extends GlobalAttributes {
  /** Set to false to show a repeated message only once. Default true. */
  readonly showDuplicates?: boolean | undefined;
  /** Set to false to leave out the errors of nested records. Default true. */
  readonly includeAssociations?: boolean | undefined;
}

const listDefaults = { class: "error-messages", showDuplicates: true, includeAssociations: true };

export const ErrorMessagesFor = component<ErrorMessagesForOptions & TargetOptions, typeof listDefaults>(
  listDefaults,
  ({ objectName, association, position, showDuplicates, includeAssociations, ...attributes }, view) => {
    const { record } = findTarget({ objectName, association, position }, view);
    const messages = record.allErrors({ includeAssociations }).map(({ message }) => message);
    if (messages.length === 0) return null;
    const items = (showDuplicates ? messages : [...new Set(messages)]).map((text) => element("li", {}, text));
    return element("ul", attributes, items);
  },
);

export interface ErrorMessageOnOptions extends GlobalAttributes {
  /** Content to insert before the message. */
  readonly prependText?: ComponentChildren;
  /** Content to insert after the message. */
  readonly appendText?: ComponentChildren;
  /** The element around the message. Default `span`. */
  readonly wrapperElement?: ElementName | undefined;
}

const messageDefaults = { class: "error-message", wrapperElement: "span" } as const;

export const ErrorMessageOn = component<
  ErrorMessageOnOptions & TargetOptions & { readonly property: string },
  typeof messageDefaults
>(messageDefaults, (options, view) => {
  const { objectName, association, position, property, ...shown } = options;
  const { prependText, appendText, wrapperElement, ...attributes } = shown;
  const { record, name } = findTarget({ objectName, association, position }, view);
  const [error] = record.errorsOn(property);
  if (error === undefined) return null;

  // The field's `aria-describedby` points at this id, which only one element may have.
  const messageId = messageIdOf(idOf(`${name}[${property}]`));
  const id = attributes.id ?? (view.page.claimId(messageId) ? messageId : undefined);
  return element(wrapperElement, { ...attributes, id }, [prependText, error.message, appendText]);
});

export const Errors = component<{ readonly property?: string | undefined }>({}, (options, view) =>
  view.use(options.property === undefined ? "ErrorMessagesFor" : "ErrorMessageOn", options),
);
