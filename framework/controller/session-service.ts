import type { Cookies } from "./cookies.ts";
import type { EventRunner } from "./handler-events.ts";
import type { Session } from "./session.ts";

/** One request's copy of a visitor's session. */
export interface OpenSession {
  readonly data: Session;
  /** Moves the values to a new id. */
  renew(): void;
  /** Removes the values, and ends the id. */
  clear(): void;
}

/** What `this.session`, the flash and forgery tokens are kept with. A feature provides it. */
export interface SessionService<Open extends OpenSession = OpenSession> {
  /** A session for a request that brought none. */
  blank(): Open;
  /** Undefined if the cookies name no session. */
  load(cookies: Cookies): Promise<Open> | undefined;
  /** Stores what has changed, and sets the cookies. */
  save(session: Open, cookies: Cookies, events: EventRunner): Promise<void>;
  /** The values as text, for a cache key; undefined if there are none. */
  serialize(data: Session): string | undefined;
}
