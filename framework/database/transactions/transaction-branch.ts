import type { Database } from "../database.ts";
import type { Isolation } from "../dialect.ts";
import { transactionAborted } from "../errors.ts";
import { ConnectionMutex, type Loan } from "../connections/connection-mutex.ts";

type Ending = Readonly<Record<"commit" | "rollback", readonly string[]>>;

/** A transaction's part on one database: a real transaction, or a savepoint inside one. */
export class Branch {
  readonly #database: Database;
  readonly #loan: Loan;
  readonly #ending: Ending;
  readonly #mutex: ConnectionMutex;

  private constructor(database: Database, loan: Loan, ending: Ending, depth: number) {
    this.#database = database;
    this.#loan = loan;
    this.#ending = ending;
    this.#mutex = new ConnectionMutex(loan.connection, depth);
    // No savepoint begins in a transaction that was given up, so the mark is that of an earlier one.
    database.aborted.delete(loan.connection);
  }

  /** Begins on a borrowed connection, and keeps it until the end. */
  static async begin(database: Database, loan: Loan, isolation: Isolation | undefined): Promise<Branch> {
    const { dialect } = database;
    const steps =
      loan.depth === 0
        ? { begin: dialect.begin(isolation), commit: ["commit"], rollback: ["rollback"] }
        : dialect.savepoint(`wheels_${loan.depth}`);
    try {
      for (const sql of steps.begin) await database.control(loan.connection, sql);
    } catch (error) {
      loan.release();
      throw error;
    }
    return new Branch(database, loan, steps, loan.depth + 1);
  }

  /** Shares a connection whose transaction, if it has one, is ended by someone else. */
  static adopt(database: Database, connection: object, depth: number): Branch {
    return new Branch(database, { connection, depth, release() {} }, { commit: [], rollback: [] }, depth);
  }

  async borrow(): Promise<Loan> {
    const loan = await this.#mutex.borrow();
    if (loan.depth === 0 || !this.#database.aborted.has(loan.connection)) return loan;
    loan.release();
    throw transactionAborted();
  }

  /** Waits for the statements under way, then commits. If it fails, the branch is still to be rolled back. */
  async commit(): Promise<void> {
    const loan = await this.borrow();
    try {
      for (const sql of this.#ending.commit) await this.#database.control(loan.connection, sql);
    } finally {
      loan.release();
    }
    this.#loan.release();
  }

  async rollback(): Promise<void> {
    const { connection } = await this.#mutex.borrow();
    try {
      for (const sql of this.#ending.rollback) await this.#database.control(connection, sql);
    } catch {
      // The database has ended the whole transaction by itself, so what follows must not run outside it.
      if (this.#loan.depth === 0) this.#database.discard(connection);
      else this.#database.aborted.add(connection);
    } finally {
      this.#loan.release();
    }
  }
}
