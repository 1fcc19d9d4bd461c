import type { Socket } from "node:net";
import { CONNECT_TIMEOUT, type DriverError } from "../adapter.ts";

/** Opens a test connection and closes it again. It gives up when the signal aborts. */
export type Dial = (signal: AbortSignal) => Promise<unknown>;

interface Watched {
  readonly isWaiting: () => boolean;
  /** The socket's `bytesRead` at the last check, if it was waiting for a response then. */
  readWhileWaiting?: number | undefined;
}

const STEPS = 30;
const NO_ROUTE = new Set<unknown>(["EHOSTUNREACH", "ENETUNREACH"]);

/**
 * Closes the connections to a server that has stopped responding. A timeout cannot tell that from a slow query, and
 * TCP keep-alive is not sent while a query is unacknowledged. So when a response is late, this opens a test
 * connection, and gives up only if that gets no response either. It adds no work to queries.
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

  /** Whether the server responds at all. A refusal counts, such as "too many connections". */
  #answers(): Promise<boolean> {
    const deadline = new AbortController();
    // Counts timer ticks, so that a period when this process was blocked or suspended counts as only one tick.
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
