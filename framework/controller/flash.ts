/** Messages by key. */
export type Messages = Readonly<Record<string, string>>;

/** Messages that last through any redirects, until a page has been shown. Keys ignore case. */
export class Flash {
  readonly #messages = new Map<string, { readonly key: string; readonly text: string; isKept: boolean }>();
  readonly #arrivedAs: string;

  /** `stored` is what an earlier request left. */
  constructor(stored: unknown) {
    if (typeof stored === "object" && stored !== null) this.insert({ ...stored });
    this.#arrivedAs = JSON.stringify(this.all());
  }

  get size(): number {
    return this.#messages.size;
  }

  get hasChanged(): boolean {
    return JSON.stringify(this.all()) !== this.#arrivedAs;
  }

  all(): Messages {
    return Object.fromEntries([...this.#messages.values()].map(({ key, text }) => [key, text]));
  }

  get(key: string): string | undefined {
    return this.#messages.get(key.toLowerCase())?.text;
  }

  insert(messages: Messages): void {
    for (const [key, text] of Object.entries(messages)) {
      this.#messages.set(key.toLowerCase(), { key, text, isKept: false });
    }
  }

  delete(key: string): boolean {
    return this.#messages.delete(key.toLowerCase());
  }

  clear(): void {
    this.#messages.clear();
  }

  /** Spares these keys, or all, from the next {@link sweep}. */
  keep(keys: readonly string[]): void {
    const names = keys.map((key) => key.toLowerCase());
    for (const [name, message] of this.#messages)
      message.isKept ||= names.length === 0 || names.includes(name);
  }

  /** Drops the messages, now that a page has had the chance to show them. */
  sweep(): void {
    for (const [name, { isKept }] of this.#messages) if (!isKept) this.#messages.delete(name);
  }
}
