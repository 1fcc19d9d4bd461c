import { digestOf } from "../support/digest.ts";
import type { CookieSealer } from "./cookie-sealer.ts";
import type { SavedSession, SessionRecord, SessionStore } from "./store.ts";

/** Stands between the sealed values and their extension, in what this store takes and gives as a cookie. */
export const EXTENSION_MARK = "~";

/**
 * Keeps a session in the browser, sealed together with its expiry. The server keeps nothing.
 *
 * A later expiry is sealed apart, as an extension that is valid only for those exact values, and travels in a
 * cookie of its own. Sending the values again would undo whatever a faster request had done, such as a sign-out.
 */
export class CookieSessionStore implements SessionStore {
  readonly #sealer: CookieSealer;

  constructor(sealer: CookieSealer) {
    this.#sealer = sealer;
  }

  async read(cookie: string): Promise<SessionRecord | undefined> {
    const { values, extendedTo, key } = this.#parse(cookie);
    const [, expiresAt, text] = /^(\d+) (.*)$/s.exec(this.#sealer.unseal(values, key) ?? "") ?? [];
    return text === undefined ? undefined : { text, expiresAt: Number(extendedTo ?? expiresAt) };
  }

  async create({ text, expiresAt }: SessionRecord): Promise<string> {
    return this.#sealer.seal(`${expiresAt} ${text}`);
  }

  update(_saved: SavedSession, record: SessionRecord): Promise<string> {
    return this.create(record);
  }

  async extend({ cookie }: SavedSession, expiresAt: number): Promise<string> {
    // Values under an older secret stay as they are, so the extension carries their key past that secret's removal.
    const { values, key = this.#sealer.olderKeyOf(values) ?? "" } = this.#parse(cookie);
    return values + EXTENSION_MARK + this.#sealer.seal(`extends ${digestOf(values)} ${expiresAt} ${key}`);
  }

  async destroy(): Promise<boolean> {
    return true;
  }

  takeExpired(): Iterable<string> {
    return [];
  }

  async close(): Promise<void> {}

  #parse(cookie: string): { values: string; extendedTo?: string | undefined; key?: string | undefined } {
    const [values = "", extension] = cookie.split(EXTENSION_MARK);
    const text = extension && this.#sealer.unseal(extension);
    const [, digest, extendedTo, key] = /^extends (\S+) (\d+) (\S+)?$/.exec(text ?? "") ?? [];
    return digest !== undefined && digest === digestOf(values) ? { values, extendedTo, key } : { values };
  }
}
