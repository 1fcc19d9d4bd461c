import { EXTENSION_MARK } from "./cookie-store.ts";
import type { SessionSettings } from "./settings.ts";
import type { Cookies } from "../controller/cookies.ts";

const extensionName = (sessionCookieName: string): string => `${sessionCookieName}_expiry`;

/**
 * The cookie that holds the id of the cookie session that was last cleared. A slower response may put that
 * session's values back in the browser, and this keeps them from being used.
 */
export const endedCookieName = ({ sessionCookieName }: SessionSettings): string =>
  `${sessionCookieName}_ended`;

/** What the request holds for the session's store: its cookie, with the extension if that is a cookie session. */
export function readSessionCookies(cookies: Cookies, settings: SessionSettings): string | undefined {
  const { sessionCookieName: name, sessionStorage } = settings;
  const value = cookies.get(name);
  const extension = sessionStorage === "cookie" && cookies.get(extensionName(name));
  return value && extension ? value + EXTENSION_MARK + extension : value;
}

/** Sends what the store gave, or for null removes the session's cookies. */
export function writeSessionCookies(cookies: Cookies, settings: SessionSettings, given: string | null): void {
  const { sessionCookieName: name } = settings;
  const [value, extension] = given?.split(EXTENSION_MARK) ?? [];
  if (extension !== undefined) return cookies.set(extensionName(name), extension);
  if (value === undefined) cookies.delete(name);
  else cookies.set(name, value);
  if (cookies.get(extensionName(name)) !== undefined) cookies.delete(extensionName(name));
}
