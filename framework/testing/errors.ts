import { incorrectArguments, WheelsError } from "../support/error.ts";
import { suggestName } from "../support/text/nearest-name.ts";

/** `place` says where it was looked for, as in "The page /posts". */
export function notOnPage(place: string, kind: string, name: string, names: Iterable<string>): WheelsError {
  // A test runner shows only the message.
  const suggestion = suggestName(name, new Set(names));
  return new WheelsError("Wheels.NotOnPage", `${place} has no ${kind} \`${name}\`. ${suggestion}`, {
    suggestion,
  });
}

export function wrongFieldValue(name: string, wanted: string): WheelsError {
  return incorrectArguments(`The field \`${name}\` takes ${wanted}.`, `Give it ${wanted}.`);
}

export function endlessRedirects(url: string): WheelsError {
  return new WheelsError("Wheels.EndlessRedirects", `The redirects do not end; the last led to ${url}.`, {
    suggestion: "Look for a filter that redirects to an action which it also covers.",
  });
}

export function appNotStarted(): WheelsError {
  return new WheelsError("Wheels.AppNotStarted", "The test application was used outside a test.", {
    suggestion:
      "Call `testApp()` at the top of the file, and use what it gives inside `test` or `beforeEach`.",
  });
}
