/** A session as it is stored. */
export interface SessionRecord {
  /** Its encoded data. */
  readonly text: string;
  /** When it ends, in milliseconds since 1970. Every write changes it, so it is also the record's version. */
  readonly expiresAt: number;
  /**
   * A cookie session's id, which stays the same as its cookie changes. In other stores the cookie is the id.
   */
  readonly id?: string;
}

/** A session as it was read, with the cookie that names it. */
export interface SavedSession extends SessionRecord {
  readonly cookie: string;
}

/**
 * Where sessions are kept. A session is identified by its cookie's value, and a write returns the value to
 * send. `update` and `extend` write nothing and return undefined if the session was changed or removed after
 * it was read.
 */
export interface SessionStore {
  /** The record, expired or not. Undefined for a cookie that this store did not issue. */
  read(cookie: string): Promise<SessionRecord | undefined>;
  create(record: SessionRecord): Promise<string>;
  update(saved: SavedSession, record: SessionRecord): Promise<string | undefined>;
  /** Moves only the expiry, so that a request that changed nothing cannot overwrite one that did. */
  extend(saved: SavedSession, expiresAt: number): Promise<string | undefined>;
  /** Removes a session, and says whether it did. Given `expiresAt`, it removes only that version. */
  destroy(cookie: string, expiresAt?: number): Promise<boolean>;
  /** Removes the sessions expired by `now` and yields their data. Each goes to exactly one process. */
  takeExpired(now: number): AsyncIterable<string> | Iterable<string>;
  close(): Promise<void>;
}
