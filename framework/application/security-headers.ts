import type { FastifyInstance } from "fastify";
import type { Application } from "./application.ts";
import { isForDevelopers } from "./settings/environments.ts";
import type { Settings } from "./settings/settings.ts";

type Headers = readonly (readonly [name: string, value: string])[];

const HTTPS_ONLY = "strict-transport-security";

// The policy stops injected markup from running, and leaves styles, images, fonts, frames and CDNs alone.
const DEFAULTS: Readonly<Record<string, string>> = {
  "content-security-policy": "script-src 'self' https:; object-src 'self'; base-uri 'self'",
  "referrer-policy": "strict-origin-when-cross-origin",
  "x-content-type-options": "nosniff",
  "x-frame-options": "SAMEORIGIN",
  [HTTPS_ONLY]: "max-age=15552000",
};

/** Sets the security headers ahead of the action, which can then replace or remove them. */
export function addSecurityHeaders(fastify: FastifyInstance, application: Application): void {
  let current = headersFor(application.runtime.settings);
  fastify.addHook("onRequest", (request, reply, done) => {
    const { settings } = application.runtime;
    if (settings !== current.settings) current = headersFor(settings);
    for (const [name, value] of request.protocol === "https" ? current.secure : current.plain)
      reply.header(name, value);
    done();
  });
}

function headersFor(settings: Settings): { settings: Settings; secure: Headers; plain: Headers } {
  const headers = new Map(Object.entries(DEFAULTS));
  // A browser would hold every other project on localhost to HTTPS too.
  if (isForDevelopers(settings.environment)) headers.delete(HTTPS_ONLY);
  for (const [name, value] of Object.entries(settings.securityHeaders)) {
    if (value === false) headers.delete(name.toLowerCase());
    // A long policy reads best over several lines, which a header cannot have.
    else headers.set(name.toLowerCase(), value.trim().replace(/\s+/g, " "));
  }
  return { settings, secure: [...headers], plain: [...headers].filter(([name]) => name !== HTTPS_ONLY) };
}
