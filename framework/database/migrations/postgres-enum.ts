import type { AlteredTable } from "./schema-editor.ts";

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/**
 * Creates or updates an enum type. PostgreSQL can add members but not remove or reorder them, so in that case the
 * type is renamed and created again. It then returns the old type's name, to drop once no column uses it.
 */
export async function defineEnum(
  table: AlteredTable,
  type: string,
  members: readonly string[],
): Promise<string | undefined> {
  const rows = await table.run<{ member: string; schema: string }>(
    `select e.enumlabel as member, cast(cast(t.typnamespace as regnamespace) as text) as schema
     from pg_enum e join pg_type t on t.oid = e.enumtypid where t.oid = to_regtype(?) order by e.enumsortorder`,
    [type],
  );
  const old = rows.map(({ member }) => member);
  const kept = members.filter((member) => old.includes(member));
  const [first] = rows;
  if (first !== undefined && old.every((member, at) => member === kept[at])) {
    for (const [at, member] of members.entries()) {
      const previous = members[at - 1];
      const place = previous === undefined ? `before ${literal(first.member)}` : `after ${literal(previous)}`;
      if (!old.includes(member)) await table.run(`alter type ${type} add value ${literal(member)} ${place}`);
    }
    return undefined;
  }
  if (first !== undefined) await table.run(`alter type ${type} rename to wheels_old_enum`);
  await table.run(`create type ${type} as enum (${members.map(literal).join(", ")})`);
  return first && `${first.schema}.wheels_old_enum`;
}
