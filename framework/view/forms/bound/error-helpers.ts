import type { ComponentChildren } from "preact";
import type { ColumnKind } from "../../../database/schema/schema.ts";
import type { Definitions } from "../../helper/definition.ts";
import {
  ErrorMessageOn,
  type ErrorMessageOnOptions,
  ErrorMessagesFor,
  type ErrorMessagesForOptions,
  Errors,
} from "./error-messages.ts";
import type {
  AssociationPath,
  BoundProperty,
  ModelAt,
  ObjectName,
  PropertyOption,
  Targeting,
} from "./names.ts";

type AnyProperty<Props, Name, Path> = PropertyOption<NoInfer<BoundProperty<Props, Name, Path, ColumnKind>>>;

/** The helpers that show a model's errors. They render nothing if there are no errors. */
export interface ErrorHelpers<Props> {
  /**
   * A `<ul class="error-messages">` of all of a model's errors.
   *
   * @example <ErrorMessagesFor objectName="user" />
   */
  readonly ErrorMessagesFor: <
    Name extends ObjectName<Props>,
    const Path extends AssociationPath<ModelAt<Props, Name>> = undefined,
  >(
    options: Targeting<Props, Name, Path> & ErrorMessagesForOptions,
  ) => ComponentChildren;
  /**
   * A property's first error, in a `<span class="error-message">` that describes its field to screen readers.
   *
   * @example <ErrorMessageOn objectName="user" property="email" />
   */
  readonly ErrorMessageOn: <
    Name extends ObjectName<Props>,
    const Path extends AssociationPath<ModelAt<Props, Name>> = undefined,
  >(
    options: Targeting<Props, Name, Path> & AnyProperty<Props, Name, Path> & ErrorMessageOnOptions,
  ) => ComponentChildren;
  /** `ErrorMessageOn` when given a `property`, and otherwise `ErrorMessagesFor`. */
  readonly Errors: <
    Name extends ObjectName<Props>,
    const Path extends AssociationPath<ModelAt<Props, Name>> = undefined,
  >(
    options: Targeting<Props, Name, Path> &
      Partial<AnyProperty<Props, Name, Path>> &
      ErrorMessagesForOptions &
      ErrorMessageOnOptions,
  ) => ComponentChildren;
}

export const errorHelpers = { ErrorMessagesFor, ErrorMessageOn, Errors } satisfies Definitions<
  ErrorHelpers<never>
>;
