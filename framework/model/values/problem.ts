/** The validations whose message, if the application has set one, also words what is found automatically. */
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

/** Text that is not in a form that its column's type can be read from. */
export const badFormat = (cause: string): Problem =>
  new Problem(`[property] is invalid: ${cause}`, "validatesFormatOf");

export const INVALID = new Problem("[property] is invalid", "validatesFormatOf");
export const EMPTY = new Problem("[property] can't be empty", "validatesPresenceOf");
