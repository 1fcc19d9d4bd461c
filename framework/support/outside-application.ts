import { WheelsError } from "./error.ts";

/** A function that needs its application was called where none is running. */
export function outsideApplication(name: string): WheelsError {
  return new WheelsError("Wheels.OutsideApplication", `\`${name}\` was called outside an application.`, {
    suggestion: "Call it from an action, view, model, event or seed, not at the top level of a file.",
  });
}
