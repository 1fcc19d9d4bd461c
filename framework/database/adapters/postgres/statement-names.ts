import type { Client } from "pg";
import { MOST_PREPARED } from "../../adapter.ts";

/** Names each connection's prepared statements. It starts over when there are too many or the schema changes. */
export class StatementNames {
  #byConnection = new WeakMap<Client, Map<string, string>>();
  readonly #used = new WeakSet<Client>();
  #count = 0;

  known(connection: Client, sql: string): string | undefined {
    return this.#byConnection.get(connection)?.get(sql);
  }

  async add(connection: Client, sql: string): Promise<string> {
    let names = this.#byConnection.get(connection);
    if (names === undefined || names.size >= MOST_PREPARED) {
      if (this.#used.has(connection)) await connection.query("deallocate all");
      // The driver would remember the text of every name for as long as the connection lasts.
      Object.assign(connection.connection, { parsedStatements: {} });
      this.#used.add(connection);
      this.#byConnection.set(connection, (names = new Map<string, string>()));
    }
    const name = `wheels_${this.#count++}`;
    names.set(sql, name);
    return name;
  }

  forget(): void {
    this.#byConnection = new WeakMap();
  }
}
