import { WheelsError } from "../support/error.ts";

/** What the terminal shows for a failed command. Only an error that the framework cannot explain needs its stack. */
export function describeFailure(error: unknown): string {
  if (error instanceof WheelsError) return `${error.message}\n${error.suggestion} (${error.code})`;
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}
