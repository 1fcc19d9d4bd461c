import { EXTENSION_MARK } from "./cookie-store.ts";
import type { SessionSettings } from "./settings.ts";
import type { Cookies } from "../controller/cookies.ts";

const extensionName = (sessionCookieName: string): string => `${sessionCookieName}_expiry`;

/**
 * The name of the cookie that holds the id of the last cleared cookie session. If a slower response puts that
 * session back in the browser, this keeps it from being used.
 */
export const endedCookieName = ({ sessionCookieName }: SessionSettings): string =>
  `${sessionCookieName}_ended`;

/** The session cookie's value. For a cookie session, its expiry extension is appended. */
export function readSessionCookies(cookies: Cookies, settings: SessionSettings): string | undefined {
  const { sessionCookieName: name, sessionStorage } = settings;
  const value = cookies.get(name);
  const extension = sessionStorage === "cookie" && cookies.get(extensionName(name));
  return value && extension ? value + EXTENSION_MARK + extension : value;
}

/** Sets the session's cookies from the value that the store returned. Null removes them. */
export function writeSessionCookies(cookies: Cookies, settings: SessionSettings, given: string | null): void {
  const { sessionCookieName: name } = settings;
  const [value, extension] = given?.split(EXTENSION_MARK) ?? [];
  if (extension !== undefined) return cookies.set(extensionName(name), extension);
  if (value === undefined) cookies.delete(name);
  else cookies.set(name, value);
  if (cookies.get(extensionName(name)) !== undefined) cookies.delete(extensionName(name));
}
