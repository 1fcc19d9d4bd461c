import type { CookieSealer } from "./cookie-sealer.ts";
import type { SessionRecord, SessionStore } from "./store.ts";

/** Keeps a session in its own cookie, sealed together with its expiry. The server keeps nothing. */
export class CookieSessionStore implements SessionStore {
  readonly #sealer: CookieSealer;

  constructor(sealer: CookieSealer) {
    this.#sealer = sealer;
  }

  async read(cookie: string): Promise<SessionRecord | undefined> {
    const [, expiresAt, text] = /^(\d+) (.*)$/s.exec(this.#sealer.unseal(cookie) ?? "") ?? [];
    return text === undefined ? undefined : { text, expiresAt: Number(expiresAt) };
  }

  async create({ text, expiresAt }: SessionRecord): Promise<string> {
    return this.#sealer.seal(`${expiresAt} ${text}`);
  }

  update(_cookie: string, record: SessionRecord): Promise<string> {
    return this.create(record);
  }

  extend(_cookie: string, record: SessionRecord): Promise<string> {
    return this.create(record);
  }

  async destroy(): Promise<void> {}

  takeExpired(): Iterable<string> {
    return [];
  }

  async close(): Promise<void> {}
}
