import { describe, expect, it } from "vitest";
import { schemaDeclarations } from "../../framework/compiler/schema-types.ts";
import { contains, gt, like, Model, startsWith } from "../../framework/index.ts";
import { existingDatabase, knownKinds } from "./existing-database.ts";

describe.each(knownKinds)("%s", (kind) => {
  const db = existingDatabase(kind);
  const precise = { SQLite: "datetime", PostgreSQL: "timestamptz", MySQL: "datetime(6)" }[kind];

  it("finds, updates, reloads and deletes by a key with microseconds", async () => {
    await db.run(
      `create table readings (id int, taken_at ${precise}, note text, primary key (id, taken_at))`,
      `create table remarks (id int primary key, reading_id int, reading_taken_at ${precise})`,
      "insert into readings values (1, '2021-02-03 04:05:06.123456', 'a'), (1, '2021-02-03 04:05:06.123457', 'b')",
      "insert into remarks values (7, 1, '2021-02-03 04:05:06.123457')",
    );
    class Reading extends Model {
      static init() {
        this.hasMany("remarks", { foreignKey: ["readingId", "readingTakenAt"] });
        this.validatesUniquenessOf("note");
        this.property("seenAt", { sql: "coalesce(takenAt, takenAt)", dataType: "datetime" });
      }
    }
    await db.load({ Reading });
    const [first, second] = await Reading.findAll({ order: "takenAt", include: "remarks" });
    expect([first.key(), first.remarks.length, second.remarks.length]).toEqual([
      "1,2021-02-03T04:05:06.123456Z",
      0,
      1,
    ]);
    expect(await Reading.count({ where: { takenAt: gt(first.takenAt) } })).toBe(1);

    expect(await Reading.count({ where: { seenAt: first.seenAt } })).toBe(1);

    const found = await Reading.findByKey(second.key());
    expect([found.note, await found.save(), await found.update({ note: "c" })]).toEqual(["b", true, true]);
    await found.reload();
    expect([found.note, await found.delete()]).toEqual(["c", true]);
    expect(await db.run("select note from readings")).toEqual([["a"]]);
  });

  it("ignores case in any alphabet, whichever sigma ends a word", async () => {
    const options = kind === "MySQL" ? " collate utf8mb4_bin" : "";
    await db.run(`create table words (id int primary key, word varchar(20))${options}`);
    const Word = (await db.load())("word");
    for (const [id, word] of ["ΚΟΣΜΟΣ", "κοσμος", "İSTANBUL", "ÉCOLE"].entries())
      await Word.create({ id: id + 1, word });
    const cases = [
      [contains("ΚΟΣ"), 2],
      [startsWith("κος"), 2],
      [contains("ΜΟΣ"), 2],
      [like("%μοσ"), 2],
      [startsWith("ist"), 1],
      [like("_stanbul"), 1],
      [contains("éc"), 1],
      [contains("ec"), 0],
    ];
    for (const [word, count] of cases)
      expect(await Word.count({ where: { word } }), word.operand).toBe(count);
  });

  it("gives a date-time as a Date through Knex, which finds its row again", async () => {
    const text = kind === "SQLite" ? "2021-02-03T04:05:06.123456Z" : "2021-02-03 04:05:06.123456";
    await db.run(
      `create table visits (at ${precise}, day date)`,
      `insert into visits values ('${text}', '2021-02-03')`,
    );
    const visit = await db.knex("visits").first();
    expect(visit).toEqual({ at: new Date("2021-02-03T04:05:06.123Z"), day: "2021-02-03" });
    expect(await db.knex("visits").where({ at: visit.at }).pluck("at")).toEqual([visit.at]);
  });

  if (kind !== "PostgreSQL") {
    it("fails only the model of a view whose table is gone", async () => {
      await db.run(
        "create table olds (id int)",
        "create table keepers (id int primary key)",
        "create view reports as select id from olds",
        "drop table olds",
      );
      const model = await db.load();
      expect(await model("keeper").count()).toBe(0);
      expect(() => model("report")).toThrow(/`reports` cannot be read.*(olds|invalid table)/);
      expect(schemaDeclarations(db.registry, new Map())).toContain("Keeper$Columns");
      expect(await db.registry.schemaChanged()).toBe(false);

      await db.run("create table olds (id int)");
      expect(await db.registry.schemaChanged()).toBe(true);
      expect(await (await db.load())("report").count()).toBe(0);
    });
  }

  if (kind === "SQLite") {
    it("fails only the model of a virtual table whose module is missing", async () => {
      const connection = db.databases.default.adapter.soleConnection;
      connection.unsafeMode(true).exec(`
        create virtual table pages using fts5(body);
        pragma writable_schema = on;
        insert into sqlite_schema values ('table', 'vectors', 'vectors', 0, 'CREATE VIRTUAL TABLE vectors USING vec0(v)');
        pragma writable_schema = reset`);
      connection.unsafeMode(false);
      const model = await db.load();
      expect(await model("page").count()).toBe(0);
      expect(() => model("vector")).toThrow(/`vectors` cannot be read.*no such module: vec0/);
    });
  }

  if (kind === "PostgreSQL") {
    it("types an array by its members", async () => {
      await db.run(
        "create type mood as enum ('low', 'high')",
        `create table lists (tags text[] not null, codes varchar(3)[], moods mood[], grid int[][], bigs bigint[],
          prices numeric[], flags bool[], days date[], moments timestamptz[], documents jsonb[], spans interval[])`,
      );
      await db.load();
      const [, columns] = /interface List\$Columns \{\n(.*?)\n\}/s.exec(
        schemaDeclarations(db.registry, new Map()),
      );
      expect(columns.split("\n").map((line) => line.trim())).toEqual([
        "tags: string[];",
        "codes: string[] | null;",
        'moods: ("low" | "high")[] | null;',
        "grid: number[][] | null;",
        "bigs: string[] | null;",
        "prices: number[] | null;",
        "flags: boolean[] | null;",
        "days: string[] | null;",
        "moments: Date[] | null;",
        "documents: W.Json[] | null;",
        "spans: unknown[] | null;",
      ]);
    });
  }
});
