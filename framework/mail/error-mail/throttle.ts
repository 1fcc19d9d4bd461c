import { MINUTE } from "../../support/time/durations.ts";

const HOUR = 60 * MINUTE;

/** Caps error mail, so that an outage does not become a flood. */
export class MailThrottle {
  #sentAt: number[] = [];
  #withheld = 0;

  /**
   * Counts a mail against the hourly `limit`. Undefined if over it,
   * else how many were withheld since the last.
   */
  claim(limit: number): { readonly withheld: number } | undefined {
    const now = Date.now();
    this.#sentAt = this.#sentAt.filter((time) => now - time < HOUR);
    if (this.#sentAt.length >= limit) {
      this.#withheld++;
      return undefined;
    }
    this.#sentAt.push(now);
    const withheld = this.#withheld;
    this.#withheld = 0;
    return { withheld };
  }
}
