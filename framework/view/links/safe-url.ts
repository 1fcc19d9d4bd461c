import { unsafeUrl } from "../errors.ts";
import type { View } from "../view.ts";

/**
 * Returns the URL unless it could run a script. An unsafe URL throws, except in production, where it is
 * dropped so that a URL saved by a visitor cannot break a page.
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
