import { isForDevelopers } from "../../support/environments.ts";
import type { Settings } from "../settings/settings.ts";

type Headers = Readonly<Record<string, string>>;

const HTTPS_ONLY = "strict-transport-security";

// The CSP blocks injected inline scripts. It does not restrict styles, images, fonts, frames or CDN scripts.
const DEFAULTS: Headers = {
  "content-security-policy": "script-src 'self' https:; object-src 'self'; base-uri 'self'",
  "referrer-policy": "strict-origin-when-cross-origin",
  "x-content-type-options": "nosniff",
  "x-frame-options": "SAMEORIGIN",
  [HTTPS_ONLY]: "max-age=15552000",
};

/** The security headers of every response, by the request's protocol. */
export function securityHeadersFor(settings: Settings): { http: Headers; https: Headers } {
  const headers = new Map(Object.entries(DEFAULTS));
  // HSTS on localhost would force HTTPS on the developer's other projects too.
  if (isForDevelopers(settings.environment)) headers.delete(HTTPS_ONLY);
  for (const [name, value] of Object.entries(settings.securityHeaders)) {
    if (value === false) headers.delete(name.toLowerCase());
    // A long policy may be written on several lines, but a header must be one line.
    else headers.set(name.toLowerCase(), value.trim().replace(/\s+/g, " "));
  }
  const https = Object.fromEntries(headers);
  headers.delete(HTTPS_ONLY);
  return { http: Object.fromEntries(headers), https };
}
