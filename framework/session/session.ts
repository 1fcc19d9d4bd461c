import { MINUTE } from "../support/time/durations.ts";
import { decodeData, encodeData, NO_DATA, type SessionData } from "./data.ts";
import { sessionNotSaved } from "./errors.ts";
import { mergeChanges } from "./merge.ts";
import type { SavedSession, SessionStore } from "./store.ts";

/** What to do with the session's cookie: set this value, remove it (null) or leave it (undefined). */
export type CookieChange = string | null | undefined;

/** One request's view of a visitor's session. Nothing is stored, and no cookie is set, while it is empty. */
export class Session {
  readonly #store: SessionStore;
  readonly #lifetime: number;
  readonly #saved: SavedSession | undefined;
  #data: SessionData | undefined;
  #needsNewId = false;
  #isCleared = false;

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

  /** Whether the request came without a valid session. */
  get isNew(): boolean {
    return this.#saved === undefined;
  }

  /** Whether it holds no values. */
  get isEmpty(): boolean {
    return this.#text() === NO_DATA;
  }

  /** The id of the cookie session that this request has cleared, if it has. */
  get endedId(): string | undefined {
    return this.#isCleared ? this.#saved?.id : undefined;
  }

  /** Moves the values to a new id and invalidates the old one. Call it when someone signs in. */
  renew(): void {
    this.#needsNewId = true;
  }

  /** Removes all values and invalidates the id. Values stored afterwards start a new session. */
  clear(): void {
    for (const name of Object.keys(this.data)) delete this.data[name];
    this.#isCleared = true;
  }

  /** Stores what has changed, and says what to do with the cookie. Call it once, at the end of the request. */
  async commit(): Promise<CookieChange> {
    const saved = this.#saved;
    const text = this.#text();
    if (saved === undefined) return this.#create(text);
    if (this.#isCleared) {
      const cookie = await this.#create(text);
      await this.#store.destroy(saved.cookie);
      return cookie ?? null;
    }
    return text === saved.text && !this.#needsNewId ? this.#extend(saved) : this.#saveChanges(saved, text);
  }

  async #create(text: string, id?: string): Promise<string | undefined> {
    return text === NO_DATA
      ? undefined
      : this.#store.create({ text, expiresAt: Date.now() + this.#lifetime, id });
  }

  async #extend(saved: SavedSession): Promise<CookieChange> {
    const expiresAt = Date.now() + this.#lifetime;
    // Extend the expiry only in steps, so that most requests write nothing.
    if (Math.abs(expiresAt - saved.expiresAt) < Math.min(MINUTE, this.#lifetime / 10)) return undefined;
    const cookie = await this.#store.extend(saved, expiresAt);
    return cookie === saved.cookie ? undefined : cookie;
  }

  /** Writes optimistically: if another request wrote first, it rereads, merges its changes and retries. */
  async #saveChanges(saved: SavedSession, text: string): Promise<CookieChange> {
    for (let latest = saved; ;) {
      const merged = mergeChanges(saved.text, text, latest.text);
      const written = await (this.#needsNewId ? this.#move(latest, merged) : this.#update(latest, merged));
      if (written) return written.cookie;

      const record = await this.#store.read(saved.cookie);
      // The session has ended meanwhile. A slow request must not undo a sign-out,
      // but a sign-in starts a new session.
      if (record === undefined)
        return this.#needsNewId ? this.#create(mergeChanges(saved.text, text, NO_DATA)) : undefined;
      if (record.expiresAt === latest.expiresAt) throw sessionNotSaved();
      latest = { ...record, cookie: saved.cookie };
    }
  }

  async #update(latest: SavedSession, text: string): Promise<{ cookie: CookieChange } | undefined> {
    // The expiry is the version, so it must rise even within one millisecond, or on a server whose clock is behind.
    const due = Date.now() + this.#lifetime;
    const isBehind = due <= latest.expiresAt && latest.expiresAt - due < MINUTE;
    // An emptied session loses its cookie but stays in the store, for requests that are still under way.
    const cookie = await this.#store.update(latest, {
      text,
      expiresAt: isBehind ? latest.expiresAt + 1 : due,
    });
    if (cookie === undefined) return undefined;
    if (text === NO_DATA) return { cookie: null };
    return { cookie: cookie === latest.cookie && latest.text !== NO_DATA ? undefined : cookie };
  }

  async #move(latest: SavedSession, text: string): Promise<{ cookie: CookieChange } | undefined> {
    // A cookie session keeps its id, so that a sign-out which overlaps this request still ends it.
    const cookie = await this.#create(text, latest.id);
    if (await this.#store.destroy(latest.cookie, latest.expiresAt)) return { cookie: cookie ?? null };
    if (cookie !== undefined) await this.#store.destroy(cookie);
    return undefined;
  }

  #text(): string {
    return this.#data === undefined ? (this.#saved?.text ?? NO_DATA) : encodeData(this.#data);
  }
}
