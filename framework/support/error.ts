/** What a {@link WheelsError} carries besides its code and message. */
export interface ErrorDetails {
  /** What to do about it. */
  readonly suggestion: string;
  /** The response's HTTP status if this error ends a request. Default 500. */
  readonly status?: number;
  readonly cause?: unknown;
}

/**
 * A framework error with a stable `code`. The message says what went wrong, and `suggestion` how to fix it.
 */
export class WheelsError extends Error {
  override readonly name = "WheelsError";
  /** A stable identifier such as `Wheels.ViewNotFound`. */
  readonly code: `Wheels.${string}`;
  /** What to do about it. */
  readonly suggestion: string;
  /** The response's HTTP status if this error ends a request. */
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
