import { WheelsError } from "../support/error.ts";

export function sessionEndNeedsStore(): WheelsError {
  return new WheelsError(
    "Wheels.InvalidSetting",
    "`onSessionEnd` can never run, since a cookie session ends unseen.",
    {
      suggestion:
        'Use `set({ sessionStorage: "database" })` or `"redis"`, or remove app/events/onSessionEnd.ts.',
    },
  );
}

export function sessionNotSaved(): WheelsError {
  const message = "The session could not be saved: its store refuses the write, yet shows no newer version.";
  return new WheelsError("Wheels.SessionNotSaved", message, {
    status: 503,
    suggestion: "Read and write sessions on one server, not through a replica that lags behind.",
  });
}

export function unstorableValue(name: string, kind: string): WheelsError {
  const message = `\`${name}\` is a ${kind}, which would not come back from the session or flash as it went in.`;
  return new WheelsError("Wheels.UnstorableValue", message, {
    suggestion: "Store text, numbers, booleans, dates, lists and plain objects. For a model, store its key.",
  });
}
