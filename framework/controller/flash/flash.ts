/** Messages by key. */
export type Messages = Readonly<Record<string, string>>;

/**
 * Which messages a response removes: `all` for a page, only those that were `read` for data or a page
 * fragment, and `none` for a response that nobody sees, such as a prefetch.
 */
export type Delivery = "all" | "read" | "none";

interface Message {
  readonly key: string;
  readonly text: string;
  isKept: boolean;
  isRead: boolean;
}

/** Messages that last through any redirects, until a page has been shown. Keys ignore case. */
export class Flash {
  readonly #messages = new Map<string, Message>();
  readonly #arrivedAs: string;
  #wasUsed = false;

  /** `stored` is what an earlier request left. */
  constructor(stored: unknown) {
    if (typeof stored === "object" && stored !== null) this.insert({ ...stored });
    this.#arrivedAs = JSON.stringify(this.toJSON());
  }

  get size(): number {
    return this.#messages.size;
  }

  /** Whether it has held a message at any time in this request. */
  get wasUsed(): boolean {
    return this.#wasUsed;
  }

  get hasChanged(): boolean {
    return JSON.stringify(this.toJSON()) !== this.#arrivedAs;
  }

  /** The messages to store. This does not count as reading them. */
  toJSON(): Messages {
    return Object.fromEntries([...this.#messages.values()].map(({ key, text }) => [key, text]));
  }

  all(): Messages {
    for (const message of this.#messages.values()) message.isRead = true;
    return this.toJSON();
  }

  get(key: string): string | undefined {
    const message = this.#messages.get(key.toLowerCase());
    if (message) message.isRead = true;
    return message?.text;
  }

  has(key: string): boolean {
    return this.#messages.has(key.toLowerCase());
  }

  insert(messages: Messages): void {
    for (const [key, text] of Object.entries(messages)) {
      this.#messages.set(key.toLowerCase(), { key, text, isKept: false, isRead: false });
      this.#wasUsed = true;
    }
  }

  delete(key: string): boolean {
    return this.#messages.delete(key.toLowerCase());
  }

  clear(): void {
    this.#messages.clear();
  }

  /** Keeps these keys, or all, through the next {@link sweep}. */
  keep(keys: readonly string[]): void {
    const names = keys.map((key) => key.toLowerCase());
    for (const [name, message] of this.#messages)
      message.isKept ||= names.length === 0 || names.includes(name);
  }

  /** Removes the messages that the response showed. `none` restores the flash that the request came with. */
  sweep(delivered: Delivery): void {
    if (delivered === "none") {
      this.clear();
      return this.insert(JSON.parse(this.#arrivedAs));
    }
    for (const [name, { isKept, isRead }] of this.#messages)
      if (!isKept && (isRead || delivered === "all")) this.#messages.delete(name);
  }
}
