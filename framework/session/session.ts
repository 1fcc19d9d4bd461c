import { MINUTE } from "../support/time.ts";
import { decodeData, emptyData, encodeData, type SessionData } from "./data.ts";
import type { SessionRecord, SessionStore } from "./store.ts";

/** A session that the store holds, with the cookie that names it. */
export interface SavedSession extends SessionRecord {
  readonly cookie: string;
}

/** What to do with the session's cookie: set this value, remove it (null) or leave it (undefined). */
export type CookieChange = string | null | undefined;

const NO_DATA = encodeData(emptyData());

/** One request's view of a visitor's session. Nothing is stored, and no cookie is set, while it is empty. */
export class Session {
  readonly #store: SessionStore;
  readonly #lifetime: number;
  #saved: SavedSession | undefined;
  #data: SessionData | undefined;
  #needsNewId = false;

  /** `lifetime` is in milliseconds. */
  constructor(store: SessionStore, lifetime: number, saved?: SavedSession) {
    this.#store = store;
    this.#lifetime = lifetime;
    this.#saved = saved;
  }

  /** The session's values. Change them in place, at any depth. */
  get data(): SessionData {
    return (this.#data ??= decodeData(this.#saved?.text ?? NO_DATA));
  }

  /** Whether the store does not hold it: the request brought no live session, and none has been committed. */
  get isNew(): boolean {
    return this.#saved === undefined;
  }

  /** Whether it holds no values. */
  get isEmpty(): boolean {
    return this.#text() === NO_DATA;
  }

  /** Moves the values to a new id and retires the old one. Call it when someone signs in. */
  renew(): void {
    this.#needsNewId = true;
  }

  /** Removes all values and retires the id. Values stored afterwards start a new session. */
  clear(): void {
    for (const name of Object.keys(this.data)) delete this.data[name];
    this.renew();
  }

  /** Stores what has changed, and says what to do with the cookie. */
  async commit(): Promise<CookieChange> {
    const saved = this.#saved;
    const text = this.#text();
    if (text === NO_DATA) {
      if (saved === undefined) return undefined;
      await this.#store.destroy(saved.cookie);
      this.#saved = undefined;
      return null;
    }
    const record = { text, expiresAt: Date.now() + this.#lifetime };
    const cookie = await this.#write(record, saved);
    if (cookie === undefined) return undefined;
    this.#saved = { ...record, cookie };
    this.#needsNewId = false;
    return cookie === saved?.cookie ? undefined : cookie;
  }

  async #write(record: SessionRecord, saved: SavedSession | undefined): Promise<string | undefined> {
    if (saved === undefined || this.#needsNewId) {
      const cookie = await this.#store.create(record);
      if (saved !== undefined) await this.#store.destroy(saved.cookie);
      return cookie;
    }
    if (record.text !== saved.text) return this.#store.update(saved.cookie, record);
    // The expiry slides in steps, so that most requests write nothing.
    const step = Math.min(MINUTE, this.#lifetime / 10);
    const isDue = Math.abs(record.expiresAt - saved.expiresAt) >= step;
    return isDue ? this.#store.extend(saved.cookie, record) : undefined;
  }

  #text(): string {
    return this.#data === undefined ? (this.#saved?.text ?? NO_DATA) : encodeData(this.#data);
  }
}
