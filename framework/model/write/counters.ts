import type { RunWithValues } from "../../database/adapter.ts";
import type { Definition } from "../definition/definition.ts";
import type { Values } from "../record/state.ts";
import type { RowWriter } from "./statements.ts";

/** Advances PostgreSQL's sequence after an explicit key is written. Otherwise a later insert would get the same key. */
export function advancingCounters(definition: Definition, writer: RowWriter): RowWriter {
  const { database, tableSql, columns } = definition;
  const counted = columns.filter(({ column }) => column.isAutoIncrement);
  if (database.adapter.advanceCounter === undefined || counted.length === 0) return writer;
  const run: RunWithValues = (sql, values) => database.read(database.statement(sql), values);

  async function advanceAfter<Stored extends Values | undefined>(
    writing: Promise<Stored>,
    isGiven: (name: string) => boolean,
  ): Promise<Stored> {
    const stored = await writing;
    for (const { name, column } of counted) {
      const value = stored?.[name];
      if (isGiven(name) && (typeof value === "bigint" || Number.isInteger(value)))
        await database.adapter.advanceCounter?.(run, tableSql, column.name, BigInt(String(value)));
    }
    return stored;
  }
  return {
    ...writer,
    insert: (record, written) =>
      advanceAfter(writer.insert(record, written), (name) => written.some((each) => each.name === name)),
    update: (record, changes, where) =>
      advanceAfter(writer.update(record, changes, where), (name) => name in changes),
  };
}
