import { expect, it, onTestFinished } from "vitest";
import { wheelsCommand } from "../support/cli.ts";
import { databaseKinds, scratchUrl } from "../support/databases.ts";
import { createProject } from "../support/project.ts";
import { unmetTypeExpectations } from "../support/typecheck.ts";

const migration = `import type { Knex } from "knex";

export async function up(db: Knex) {
  await db.raw(\`create type mood as enum ('low', 'high');
    create table lists (id serial primary key, tags text[] not null, moods mood[], grid int[][],
      moments timestamptz[], documents jsonb[], settings jsonb)\`);
}
`;

const model = `import { Model, not, or } from "ts-wheels";

export class List extends Model {}

export async function use() {
  const list = await List.create({ tags: ["a"], moods: ["low"], grid: [[1]], documents: [{ a: 1 }] });
  const read: [string[], ("low" | "high")[] | null, number[][] | null, Date[] | null] =
    [list.tags, list.moods, list.grid, list.moments];
  await list.update({ tags: [...list.tags, "b"] });
  await List.findAll({ where: { tags: ["a", "b"], moods: list.moods, settings: list.settings } });
  await List.findAll({ where: or({ settings: { theme: "dark", sizes: [1] } }, not({ settings: [1, 2] })) });
  // error: not assignable
  list.tags = [1];
  // error: not assignable
  list.moods = ["middling"];
  // error: not assignable
  await List.count({ where: { grid: [1] } });
  // error: not assignable
  await List.count({ where: { settings: { at: new Date() } } });
  return read;
}
`;

it.runIf(databaseKinds.includes("PostgreSQL"))(
  "types arrays and JSON in records and conditions",
  async () => {
    const project = await createProject({
      ".env": `DATABASE_URL=${await scratchUrl("PostgreSQL")}`,
      "app/db/migrations/1_lists.ts": migration,
      "app/models/List.ts": model,
    });
    onTestFinished(project.remove);
    expect(await wheelsCommand(project.root, ["db", "migrate"])).toMatchObject({ failed: false });
    expect(await unmetTypeExpectations(project.root)).toEqual([]);
  },
);
