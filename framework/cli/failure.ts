import { WheelsError } from "../support/error.ts";

/** The terminal message for a failed command. Only unexpected errors show a stack trace. */
export function describeFailure(error: unknown): string {
  if (error instanceof WheelsError) return `${error.message}\n${error.suggestion} (${error.code})`;
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}
