import { incorrectArguments, WheelsError } from "../support/error.ts";
import { suggestName } from "../support/text/nearest-name.ts";

export function malformedUrl(cause: unknown): WheelsError {
  return new WheelsError("Wheels.MalformedUrl", "The URL's path is not valid percent-encoded UTF-8.", {
    suggestion: "Write a literal `%` as `%25`.",
    status: 400,
    cause,
  });
}

/** Status 400, because a lone surrogate can only have come from a request's JSON body. */
export function unencodableText(cause: unknown): WheelsError {
  return new WheelsError("Wheels.MalformedUrl", "A value for a URL holds half of a Unicode character.", {
    suggestion: "Cut text between characters, or repair it with `toWellFormed()`.",
    status: 400,
    cause,
  });
}

export function invalidRoute(pattern: string, problem: string, suggestion: string): WheelsError {
  return incorrectArguments(`The route \`${pattern}\` ${problem}.`, suggestion);
}

export function unknownRoute(name: string, names: Iterable<string>): WheelsError {
  return new WheelsError("Wheels.RouteNotFound", `Could not find the \`${name}\` route.`, {
    suggestion: suggestName(name, names),
  });
}

export function unreachableAction(controller: string, action: string): WheelsError {
  const message = `No route leads to the \`${action}\` action in the \`${controller}\` controller.`;
  return new WheelsError("Wheels.RouteNotFound", message, {
    suggestion: "Add one to `app/config/routes.ts`, or name an existing one with the `route` option.",
  });
}

export function missingVariable(pattern: string, variable: string): WheelsError {
  return invalidRoute(pattern, `needs a value for \`${variable}\``, `Pass \`${variable}\` beside \`route\`.`);
}

export function constraintBroken(pattern: string, variable: string): WheelsError {
  return invalidRoute(
    pattern,
    `does not accept this value for \`${variable}\``,
    "Pass a value that meets the route's constraint, or widen the constraint.",
  );
}

export function unusableValue(name: string): WheelsError {
  return incorrectArguments(
    `The value of \`${name}\` cannot be written in a URL.`,
    "Pass text, a number, a model, or a list of those.",
  );
}

export function originWithOnlyPath(): WheelsError {
  return incorrectArguments(
    "`host` and `protocol` have no place in a URL that is only a path.",
    "Add `onlyPath: false`.",
  );
}

export function baseUrlMissing(): WheelsError {
  const message = "An absolute URL needs the `baseUrl` setting, since a visitor can forge the Host header.";
  return new WheelsError("Wheels.BaseUrlMissing", message, {
    suggestion: 'Add `set({ baseUrl: "https://example.com" })` to app/config/production/settings.ts.',
  });
}
