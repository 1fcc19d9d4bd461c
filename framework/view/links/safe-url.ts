import { unsafeUrl } from "../errors.ts";
import type { View } from "../view.ts";

/**
 * A URL that cannot run a script. One that can is an error, except in production: there it is left out,
 * since an address that a visitor stored must not be able to take a page down.
 */
export function safeUrl(url: string, { settings }: View): string | undefined {
  if (url.startsWith("/") || !runsScript(url)) return url;
  if (settings.environment === "production") return undefined;
  throw unsafeUrl(url);
}

function runsScript(url: string): boolean {
  // Browsers skip spaces and control characters before a scheme, and tabs and newlines within it.
  return /^(?:javascript|vbscript|data):/i.test(url.replace(/[\s\p{Cc}]/gu, ""));
}
