import { WheelsError } from "../support/error.ts";

export function cookieTooLarge(name: string, bytes: number, limit: number): WheelsError {
  const message = `The \`${name}\` cookie would take ${bytes} bytes, and browsers drop those over ${limit}.`;
  return new WheelsError("Wheels.CookieTooLarge", message, {
    suggestion:
      "Store a key in place of the record or long text, " +
      'or keep it in the session with `sessionStorage` set to "database" or "redis".',
  });
}

export function secretMissing(): WheelsError {
  return new WheelsError("Wheels.SecretMissing", "Cookies cannot be encrypted without a secret.", {
    suggestion: "Set `WHEELS_SECRET` to a long random text.",
  });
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
