import type Sqlite from "better-sqlite3";

/** How many statements may have written to a table. */
interface WriteCounts {
  /** Matches the first word of the table's name, which appears in any write to it, however the name is quoted. */
  readonly name: RegExp;
  all: number;
  /** The writes that may have stored a value which the framework did not encode. */
  others: number;
}

/** Tracks whether a table may have changed, so that `FormSurvey` can cache its results until then. */
export class TableVersions {
  readonly #connection: Sqlite.Database;
  readonly #changes: Sqlite.Statement<[], [total: number, own: number]>;
  readonly #commits: Sqlite.Statement<[], number>;
  readonly #tables = new Map<string, WriteCounts>();
  #totalChanges = 0;
  /** Rises with each change that could be to any table: by a trigger, a cascade or a rollback. */
  #unknownChanges = 0;
  #isAskedInTransaction = false;

  constructor(connection: Sqlite.Database) {
    this.#connection = connection;
    this.#changes = connection.prepare<[], [number, number]>("select total_changes(), changes()").raw();
    this.#commits = connection.prepare<[], number>("pragma data_version").pluck();
  }

  /** A number that changes when another connection commits, to any table. */
  foreignCommits(): number | undefined {
    return this.#commits.get();
  }

  /** A version string that changes when this connection may have changed the table. */
  of(table: string, ignoresEncoded: boolean): string {
    let counts = this.#tables.get(table);
    if (counts === undefined) {
      counts = { name: new RegExp(/^\w*/.exec(table)?.[0] ?? "", "i"), all: 0, others: 0 };
      this.#tables.set(table, counts);
    }
    this.#countChanges(false);
    return `${this.#unknownChanges},${ignoresEncoded ? counts.others : counts.all}`;
  }

  /** Call before a survey reads a table. A result found inside a transaction is invalid after a rollback. */
  noteRead(): void {
    this.#isAskedInTransaction ||= this.#connection.inTransaction;
  }

  /** Runs a statement that is not a plain read, and notes what it may have changed. */
  write<Result>(sql: string, storesEncodedValues: boolean, run: () => Result): Result {
    try {
      return run();
    } finally {
      if (this.#tables.size > 0 && this.#connection.open) this.#noteWrite(sql, storesEncodedValues);
    }
  }

  #noteWrite(sql: string, storesEncodedValues: boolean): void {
    this.#countChanges(true);
    if (this.#isAskedInTransaction && /^\s*rollback/i.test(sql)) this.#unknownChanges++;
    this.#isAskedInTransaction &&= this.#connection.inTransaction || !/^\s*(?:commit|rollback)/i.test(sql);
    for (const counts of this.#tables.values()) {
      if (!counts.name.test(sql)) continue;
      counts.all++;
      if (!storesEncodedValues) counts.others++;
    }
  }

  /** Detects triggers and cascades: `total_changes()` counts their rows, and `changes()` does not. */
  #countChanges(isAfterWrite: boolean): void {
    const [total = 0, own] = this.#changes.get() ?? [];
    const added = total - this.#totalChanges;
    if (added !== 0 && !(isAfterWrite && added === own)) this.#unknownChanges++;
    this.#totalChanges = total;
  }
}
