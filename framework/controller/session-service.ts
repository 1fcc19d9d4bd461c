import type { Cookies } from "./cookies.ts";
import type { EventRunner } from "./handler-events.ts";
import type { Session } from "./session.ts";

/** One request's copy of a visitor's session. */
export interface OpenSession {
  readonly data: Session;
  /** Moves the values to a new id. */
  renew(): void;
  /** Removes the values and invalidates the id. */
  clear(): void;
}

/** Loads and saves the session, which also holds the flash and the CSRF secret. A feature provides it. */
export interface SessionService<Open extends OpenSession = OpenSession> {
  /** An empty session, for a request that has none. */
  blank(): Open;
  /** Undefined if there is no session cookie. */
  load(cookies: Cookies): Promise<Open> | undefined;
  /** Stores what has changed, and sets the cookies. */
  save(session: Open, cookies: Cookies, events: EventRunner): Promise<void>;
  /** The values as text, for a cache key; undefined if there are none. */
  serialize(data: Session): string | undefined;
}
