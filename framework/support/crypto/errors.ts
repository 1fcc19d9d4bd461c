import { WheelsError } from "../error.ts";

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
