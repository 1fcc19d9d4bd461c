/** What a {@link WheelsError} carries besides its code and message. */
export interface ErrorDetails {
  /** What to do about it. */
  readonly suggestion: string;
  /** The HTTP status that answers a request which ends in this error. Default 500. */
  readonly status?: number;
  readonly cause?: unknown;
}

/** A failure that the framework can name. The message gives the cause, and `suggestion` the remedy. */
export class WheelsError extends Error {
  override readonly name = "WheelsError";
  /** A stable identifier such as `Wheels.ViewNotFound`. */
  readonly code: `Wheels.${string}`;
  /** What to do about it. */
  readonly suggestion: string;
  /** The HTTP status that answers a request which ends in this error. */
  readonly status: number;

  constructor(code: `Wheels.${string}`, message: string, { suggestion, status = 500, cause }: ErrorDetails) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.suggestion = suggestion;
    this.status = status;
  }
}

/** A call whose options are missing, or contradict each other. */
export function incorrectArguments(message: string, suggestion: string): WheelsError {
  return new WheelsError("Wheels.IncorrectArguments", message, { suggestion });
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
