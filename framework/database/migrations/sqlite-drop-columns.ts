import { columnInUse, noColumnLeft } from "./errors.ts";
import { type AlteredTable, columnNamed } from "./schema-editor.ts";
import { isSameName } from "./sql-tokens.ts";
import { atomically, readDefinition, rebuild, schemaObjects } from "./sqlite-rebuild.ts";
import { columnSql, withoutClauses } from "./table-definition.ts";

/**
 * Drops columns as PostgreSQL does: the table's indexes and constraints that use one are dropped too, and any other
 * use is an error. To find the uses, each column is first renamed to a unique marker, which SQLite then writes into
 * every definition that refers to the column.
 */
export function dropColumns(table: AlteredTable, names: readonly string[]): Promise<void> {
  return atomically(table, async () => {
    const original = await readDefinition(table);
    const dropped = [...new Set(names.map((name) => columnNamed(table, original, name).name))].map(
      (name, at) => ({
        name,
        marker: `wheels_dropped_${at}_column`,
      }),
    );
    for (const { name, marker } of dropped)
      await table.run(`alter table ${table.sql} rename ${table.quote(name)} to ${marker}`);
    const isMarked = (sql: string): boolean => dropped.some(({ marker }) => sql.includes(marker));

    const marked = await readDefinition(table);
    const next = withoutClauses(
      { ...marked, columns: marked.columns.filter(({ name }) => !isMarked(name)) },
      ({ kind, sql }) => kind !== "generated" && isMarked(sql),
    );
    if (next.columns.length === 0) throw noColumnLeft(table.name);
    const objects = await schemaObjects(table);
    const others = [
      ...objects.filter(
        ({ type, name }) => type !== "index" && !(type === "table" && isSameName(name, table.name)),
      ),
      ...next.columns.map((column) => ({ type: "column", name: column.name, sql: columnSql(column) })),
    ];
    for (const { name, marker } of dropped) {
      const users = others
        .filter(({ sql }) => sql.includes(marker))
        .map((user) => `the ${user.type} \`${user.name}\``);
      if (users.length > 0) throw columnInUse(table.name, name, users);
    }

    for (const { type, name, sql } of objects)
      if (type === "index" && isMarked(sql)) await table.run(`drop index ${table.quote(name)}`);
    await rebuild(table, marked, next);
  });
}
