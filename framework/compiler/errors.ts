import { WheelsError } from "../support/error.ts";

/** A file that does not parse. The stack points at the syntax error, so that error pages show its line. */
export function syntaxError(
  path: string,
  problem: string,
  line: number,
  column: number,
  suggestion = `Correct line ${line} of ${path}.`,
): WheelsError {
  const error = new WheelsError("Wheels.SyntaxError", problem, { suggestion });
  error.stack = `${error.name}: ${problem}\n    at ${path}:${line}:${column}`;
  return error;
}

const TOP_LEVEL_AWAIT = "A file in app/ cannot use `await` at its top level.";

export function topLevelAwait(path: string, line: number, column: number): WheelsError {
  const suggestion = `Move the one on line ${line} of ${path} into a function, such as an action or the \`onApplicationStart\` event.`;
  return syntaxError(path, TOP_LEVEL_AWAIT, line, column, suggestion);
}

export function isTopLevelAwait(error: unknown): boolean {
  return error instanceof WheelsError && error.message === TOP_LEVEL_AWAIT;
}
