/** A session as it is stored. */
export interface SessionRecord {
  /** Its encoded data. */
  readonly text: string;
  /** When it ends, in milliseconds since 1970. */
  readonly expiresAt: number;
}

/**
 * Where sessions are kept. A session is known by its cookie's value, and a write gives the value to send.
 * `update` and `extend` give none for a session that has gone meanwhile: a slow request must not undo a sign-out.
 */
export interface SessionStore {
  /** The record, expired or not. Undefined for a cookie that this store did not issue. */
  read(cookie: string): Promise<SessionRecord | undefined>;
  create(record: SessionRecord): Promise<string>;
  update(cookie: string, record: SessionRecord): Promise<string | undefined>;
  /** Moves only the expiry, so that a request that changed nothing cannot overwrite one that did. */
  extend(cookie: string, record: SessionRecord): Promise<string | undefined>;
  destroy(cookie: string): Promise<void>;
  /** Removes the sessions that ended by `now` and gives their text, each to one caller among all processes. */
  takeExpired(now: number): AsyncIterable<string> | Iterable<string>;
  close(): Promise<void>;
}
