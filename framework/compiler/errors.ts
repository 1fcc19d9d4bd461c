import { WheelsError } from "../support/error.ts";

/** A file that does not parse. The stack points at the mistake, so that error pages show its line. */
export function syntaxError(path: string, problem: string, line: number, column: number): WheelsError {
  const error = new WheelsError("Wheels.SyntaxError", problem, {
    suggestion: `Correct line ${line} of ${path}.`,
  });
  error.stack = `${error.name}: ${problem}\n    at ${path}:${line}:${column}`;
  return error;
}
