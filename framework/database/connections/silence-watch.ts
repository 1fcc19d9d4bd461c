import type { Socket } from "node:net";
import { CONNECT_TIMEOUT, type DriverError } from "../adapter.ts";

/** Opens a new connection and closes it again. It gives up when the signal says so. */
export type Dial = (signal: AbortSignal) => Promise<unknown>;

interface Watched {
  readonly isWaiting: () => boolean;
  /** What it had read at the last look, if it was waiting then. */
  readWhileWaiting?: number | undefined;
}

const STEPS = 30;
const NO_ROUTE = new Set<unknown>(["EHOSTUNREACH", "ENETUNREACH"]);

/**
 * Closes the connections to a server that has stopped answering. A time limit could not tell that from a slow
 * query, and TCP's keep-alive is not sent while a query is unacknowledged. So when an answer is late, this
 * tries a new connection, and only gives up if that gets none either. Queries themselves do no work for it.
 */
export class SilenceWatch {
  readonly #timeout: number;
  readonly #dial: Dial;
  readonly #watched = new Map<Socket, Watched>();
  #timer: NodeJS.Timeout | undefined;
  #isDialling = false;

  constructor(seconds: number, dial: Dial) {
    this.#timeout = seconds * 1000;
    this.#dial = dial;
  }

  /** Watches a connection until it closes. `isWaiting` says whether it expects an answer. */
  add(socket: Socket, isWaiting: () => boolean): void {
    if (socket.destroyed) return;
    if (this.#watched.size === 0) this.#timer = setInterval(() => this.#look(), this.#timeout / 2).unref();
    this.#watched.set(socket, { isWaiting });
    socket.once("close", () => {
      this.#watched.delete(socket);
      if (this.#watched.size === 0) clearInterval(this.#timer);
    });
  }

  #look(): void {
    let isLate = false;
    for (const [{ bytesRead }, watched] of this.#watched) {
      const isWaiting = watched.isWaiting();
      isLate ||= isWaiting && watched.readWhileWaiting === bytesRead;
      watched.readWhileWaiting = isWaiting ? bytesRead : undefined;
    }
    if (isLate && !this.#isDialling) void this.#closeIfSilent();
  }

  async #closeIfSilent(): Promise<void> {
    const before = [...this.#watched.keys()].map((socket) => ({ socket, bytesRead: socket.bytesRead }));
    this.#isDialling = true;
    const answers = await this.#answers();
    this.#isDialling = false;
    // A server that is only slow to take new connections still answers on others.
    if (answers || before.some(({ socket, bytesRead }) => socket.bytesRead !== bytesRead)) return;
    for (const { socket } of before)
      socket.destroy(Object.assign(new Error("The server has stopped answering."), { code: "ETIMEDOUT" }));
  }

  /** A refusal is an answer too, as from a server that has all the connections it allows. */
  #answers(): Promise<boolean> {
    const deadline = new AbortController();
    // Counted in steps, so that a time in which this process was blocked or asleep counts as only one.
    let stepsLeft = STEPS;
    const step = (): void => (--stepsLeft === 0 ? deadline.abort() : undefined);
    const timer = setInterval(step, Math.max(this.#timeout, CONNECT_TIMEOUT) / STEPS).unref();
    return this.#dial(deadline.signal)
      .then(
        () => true,
        ({ code }: DriverError) => !deadline.signal.aborted && !NO_ROUTE.has(code),
      )
      .finally(() => clearInterval(timer));
  }
}

/** A driver's socket, which its typings leave out or call a plain stream. */
export function socketOf(connection: object): Socket {
  return Reflect.get(connection, "stream");
}
