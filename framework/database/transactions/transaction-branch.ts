import type { Database } from "../database.ts";
import type { Isolation } from "../dialect.ts";
import { transactionAborted } from "../errors.ts";
import { ConnectionMutex, type Lease } from "../connections/connection-mutex.ts";

type Ending = Readonly<Record<"commit" | "rollback", readonly string[]>>;

/** A transaction's part on one database: a real transaction, or a savepoint inside one. */
export class Branch {
  readonly #database: Database;
  readonly #lease: Lease;
  readonly #ending: Ending;
  readonly #mutex: ConnectionMutex;

  private constructor(database: Database, lease: Lease, ending: Ending, depth: number) {
    this.#database = database;
    this.#lease = lease;
    this.#ending = ending;
    this.#mutex = new ConnectionMutex(lease.connection, depth);
    // A savepoint cannot begin in an aborted transaction, so any flag here is left over from an earlier one.
    database.aborted.delete(lease.connection);
  }

  /** Begins on a leased connection, and keeps it until the end. */
  static async begin(database: Database, lease: Lease, isolation: Isolation | undefined): Promise<Branch> {
    const { dialect } = database;
    const steps =
      lease.depth === 0
        ? { begin: dialect.begin(isolation), commit: ["commit"], rollback: ["rollback"] }
        : dialect.savepoint(`wheels_${lease.depth}`);
    try {
      for (const sql of steps.begin) await database.control(lease.connection, sql);
    } catch (error) {
      lease.release();
      throw error;
    }
    return new Branch(database, lease, steps, lease.depth + 1);
  }

  /** Shares a connection whose transaction, if it has one, is ended by someone else. */
  static adopt(database: Database, connection: object, depth: number): Branch {
    return new Branch(database, { connection, depth, release() {} }, { commit: [], rollback: [] }, depth);
  }

  async acquire(): Promise<Lease> {
    const lease = await this.#mutex.acquire();
    if (lease.depth === 0 || !this.#database.aborted.has(lease.connection)) return lease;
    lease.release();
    throw transactionAborted();
  }

  /** Waits for running statements, then commits. If that fails, the caller must still roll back. */
  async commit(): Promise<void> {
    const lease = await this.acquire();
    try {
      for (const sql of this.#ending.commit) await this.#database.control(lease.connection, sql);
    } finally {
      lease.release();
    }
    this.#lease.release();
  }

  async rollback(): Promise<void> {
    const { connection } = await this.#mutex.acquire();
    try {
      for (const sql of this.#ending.rollback) await this.#database.control(connection, sql);
    } catch {
      // The database has ended the whole transaction by itself, so what follows must not run outside it.
      if (this.#lease.depth === 0) this.#database.discard(connection);
      else this.#database.aborted.add(connection);
    } finally {
      this.#lease.release();
    }
  }
}
