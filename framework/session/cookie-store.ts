import { digestOf } from "../support/crypto/digest.ts";
import type { CookieSealer } from "../support/crypto/cookie-sealer.ts";
import { NO_DATA } from "./data.ts";
import type { SavedSession, SessionRecord, SessionStore } from "./store.ts";

/** Separates the encrypted values from their expiry extension, in this store's cookie strings. */
export const EXTENSION_MARK = "~";

/**
 * The decrypted cookie: the expiry, then the values. Once a session has been updated, they start with `$id`.
 */
const SEALED_TEXT = /^(\d+) \{(?:"\$id":"([\w-]+)",)?(.*)$/s;

/** A session's id is the random nonce of its first cookie, which follows `v1.`. */
const nonceOf = (values: string): string => values.slice(3, 19);

/**
 * Keeps a session in the browser, encrypted together with its expiry. The server stores nothing. An extended
 * expiry goes in a separate encrypted cookie, valid only for those exact values. Sending the values again
 * could undo a concurrent request's change, such as a sign-out.
 */
export class CookieSessionStore implements SessionStore {
  readonly #sealer: CookieSealer;

  constructor(sealer: CookieSealer) {
    this.#sealer = sealer;
  }

  async read(cookie: string): Promise<SessionRecord | undefined> {
    const { values, extendedTo, key } = this.#parse(cookie);
    const [, expiresAt, id, rest] = SEALED_TEXT.exec(this.#sealer.unseal(values, key) ?? "") ?? [];
    if (rest === undefined) return undefined;
    return { text: `{${rest}`, expiresAt: Number(extendedTo ?? expiresAt), id: id ?? nonceOf(values) };
  }

  async create({ text, expiresAt, id }: SessionRecord): Promise<string> {
    const values = id === undefined || text === NO_DATA ? text : `{"$id":"${id}",${text.slice(1)}`;
    return this.#sealer.seal(`${expiresAt} ${values}`);
  }

  update({ id }: SavedSession, record: SessionRecord): Promise<string> {
    return this.create({ ...record, id });
  }

  async extend({ cookie }: SavedSession, expiresAt: number): Promise<string> {
    // Values encrypted with an older secret are not rewritten. The extension holds their key, so that they
    // can still be read after that secret is removed.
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
