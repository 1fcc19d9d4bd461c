/** The validations whose default message, if the application sets one, is also used for automatic errors. */
export type MessageSource =
  | "validatesPresenceOf"
  | "validatesLengthOf"
  | "validatesFormatOf"
  | "validatesInclusionOf"
  | "validatesNumericalityOf"
  | "validatesUniquenessOf";

/** Why a value cannot go in a column. */
export class Problem {
  /**
   * `message` is for the person who typed the value, and holds `[property]`. A message that is set for the
   * validation `source` replaces it, and can use the names in `details`, such as `[maximum]`.
   */
  constructor(
    readonly message: string,
    readonly source?: MessageSource,
    readonly details?: object,
  ) {}
}

/** The problem for text that cannot be parsed as its column's type. */
export const badFormat = (cause: string): Problem =>
  new Problem(`[property] is invalid: ${cause}`, "validatesFormatOf");

export const INVALID = new Problem("[property] is invalid", "validatesFormatOf");
export const EMPTY = new Problem("[property] can't be empty", "validatesPresenceOf");
