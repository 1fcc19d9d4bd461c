import { beforeAll, describe, expect, it } from "vitest";
import { Model, oneOf } from "../../framework/index.ts";
import { formValue } from "../../framework/model/form-binding.ts";
import { POSTGRES_INTERNAL, POSTGRES_SETUP, SAMPLES } from "./column-samples.ts";
import { existingDatabase, ids, knownKinds } from "./existing-database.ts";
import { messages, sent } from "./harbour.ts";

const KEY = { SQLite: "integer", PostgreSQL: "serial", MySQL: "int auto_increment" };

/** The database's own text for a value. MySQL's for a `float` has only six digits, so that is widened first. */
const textSql = (kind, type) =>
  ({
    SQLite: "quote(v)",
    PostgreSQL: "cast(v as text)",
    MySQL: type.startsWith("float") ? "concat(v + 0e0)" : "hex(concat(v))",
  })[kind];

describe.each(knownKinds)("%s", (kind) => {
  const db = existingDatabase(kind);
  const samples = Object.entries<string[]>(SAMPLES[kind]).map(([type, values], at) => ({ type, values, at }));
  const tableFor = (type) => `t${samples.findIndex((sample) => sample.type === type)}`;
  const textOf = async (type, id) =>
    (await db.run(`select ${textSql(kind, type)} from ${tableFor(type)} where id = ${id}`))[0][0];
  let model;
  const modelFor = (type) => model(tableFor(type));
  const add = async (type, value) => {
    await db.run(`insert into ${tableFor(type)} (v) values (${value})`);
    return modelFor(type).findOne({ order: "id DESC" });
  };

  beforeAll(async () => {
    if (kind === "PostgreSQL") await db.run(...POSTGRES_SETUP);
    const options = kind === "MySQL" ? " engine = MyISAM collate utf8mb4_bin" : "";
    // An unlogged table spares PostgreSQL a wait for the disk on each of the thousands of writes.
    const create = kind === "PostgreSQL" ? "create unlogged table" : "create table";
    const classes = {};
    for (const { type, at } of samples) {
      await db.run(`${create} t${at} (id ${KEY[kind]} primary key, v ${type}, note varchar(9))${options}`);
      classes[`T${at}`] = class extends Model {
        static init() {
          this.table(`t${at}`);
          this.accessibleProperties("v", "note");
        }
      };
      classes[`Hooked${at}`] = class extends classes[`T${at}`] {
        $beforeInsert() {}
        $beforeUpdate() {}
      };
    }
    model = await db.load(classes, { cacheQueries: true });
  }, 120_000);

  it.concurrent.each(samples)(
    "reads, finds, copies and keeps a value of `$type`",
    async ({ type, values, at }) => {
      const Row = modelFor(type);
      await db.run(`insert into t${at} (v) values ${values.map((value) => `(${value})`).join()}`);
      const records = await Row.findAll({ order: "id" });
      expect(records).toHaveLength(values.length);
      const storedTexts = async () =>
        (await db.run(`select ${textSql(kind, type)} from t${at} order by id`)).flat();
      const expected = await storedTexts();

      for (const { id, v } of records) {
        for (const test of [v, oneOf([v])])
          expect(ids(await Row.findAll({ where: { v: test } })), values[id - 1]).toEqual([id]);
      }

      for (const record of records) {
        const [value, text] = [values[record.id - 1], expected[record.id - 1]];
        expect(record.v, value).not.toBeNull();
        expect(await record.update(sent({ v: formValue(record, "v"), note: "saved" })), value).toBe(true);
        expect(record.hasChanged(), value).toBe(false);
        if (value === "'NaN'") {
          expect(messages(await Row.create({ v: record.v }))).toEqual(["V is not a number"]);
          continue;
        }

        await Row.findByKey(record.id, { cache: 1 });
        const cached = await Row.findByKey(record.id, { cache: 1 });
        const created = await Row.create({ v: record.v });
        const updated = await Row.create();
        await updated.update({ v: created.v });
        const hooked = await model(`hooked${at}`).create({ v: cached.v });
        for (const copy of [created, updated, hooked]) {
          expect(messages(copy), value).toEqual([]);
          expect(copy.hasChanged(), value).toBe(false);
          expected.push(text);
        }
      }
      expect(await storedTexts()).toEqual(expected);
    },
  );

  it("keeps the digits of a large number in JSON when another member changes", async () => {
    const record = await add("json", `'{"id": 12345678901234567890, "n": 1}'`);
    const stored = async () =>
      (await db.run(`select concat(v, '') from ${tableFor("json")} where id = ${record.id}`))[0][0];
    record.v.n = 2;
    await record.save();
    expect(await stored()).toBe('{"id":12345678901234567890,"n":2}');
    await record.update({ v: { ...record.v, n: 3 } });
    expect(await stored()).toBe('{"id":12345678901234567890,"n":3}');
  });

  it("refuses to change JSON whose large numbers it cannot tell apart", async () => {
    const record = await add("json", "'[12345678901234567890, 12345678901234567891]'");
    const text = await textOf("json", record.id);
    record.v.shift();
    expect([await record.save(), messages(record)]).toEqual([false, [expect.stringContaining("digits")]]);
    expect(await textOf("json", record.id)).toBe(text);
  });

  it("writes a date-time that was changed in place as it is now", async () => {
    const type = kind === "MySQL" ? "datetime(6)" : "timestamp";
    const record = await add(type, "'2001-02-03 04:05:06.123456'");
    record.v.setUTCFullYear(2002);
    await record.save();
    await record.reload();
    expect(record.v).toEqual(new Date("2002-02-03T04:05:06.123Z"));

    const [one, other] = [
      await add(type, "'2003-01-01 00:00:00.0001'"),
      await add(type, "'2003-01-01 00:00:00.0002'"),
    ];
    await one.update({ v: other.v });
    expect(await textOf(type, one.id)).toBe(await textOf(type, other.id));
  });

  it("takes a database's special values from code only", async () => {
    const cases = {
      SQLite: { time: "24:00:00", real: "Infinity", integer: "9007199254740993" },
      PostgreSQL: { time: "24:00:00", date: "infinity", timestamptz: "infinity", numeric: "Infinity" },
      MySQL: { time: "25:00:00", date: "2021-00-00", year: "0" },
    };
    for (const [type, v] of Object.entries(cases[kind])) {
      expect((await modelFor(type).create(sent({ v }))).allErrors(), type).toMatchObject([{ property: "v" }]);
      expect(messages(await modelFor(type).create({ v })), type).toEqual([]);
    }
    expect(await modelFor("date").count({ where: { v: "12345-02-30" } })).toBe(0);
  });

  if (kind === "PostgreSQL") {
    it("has a sample of every type in pg_type, and of its array", async () => {
      const missing = await db.run(`
        select typname from pg_type y
        where typtype in ('b', 'r', 'm') and typnamespace = cast('pg_catalog' as regnamespace)
          and not exists (select 1 from pg_type e where e.typarray = y.oid and e.typtype in ('c', 'p'))
          and oid not in (select atttypid from pg_attribute where attname = 'v')`);
      const internal = [...POSTGRES_INTERNAL, "_gtsvector"];
      expect(missing.flat().filter((name) => !internal.includes(name))).toEqual([]);
    });

    it.each([
      ["interval", "'1 year 30 days 00:00:01.5'", { years: 1, days: 30, seconds: 1, milliseconds: 500 }],
      ["point", "'(1.5,2)'", { x: 1.5, y: 2 }],
      ["circle", "'<(1,2),3>'", { x: 1, y: 2, radius: 3 }],
      ["text[]", String.raw`'{a,"b,\"c\\",NULL,"NULL",""}'`, ["a", 'b,"c\\', null, "NULL", ""]],
      ["mood[]", "'{low}'", ["low"]],
      ["labels", "'{a}'", ["a"]],
      ["int4[][]", "'{{1},{2}}'", [[1], [2]]],
      ["int8[]", "'{9007199254740993}'", ["9007199254740993"]],
      ["numeric[]", "'{1.5}'", [1.5]],
      ["bool[]", "'{t,f}'", [true, false]],
      ["bytea[]", String.raw`'{"\\x00ff"}'`, [Buffer.from([0, 255])]],
      ["date[]", "'{2021-02-03}'", ["2021-02-03"]],
      ["timestamp[]", `'{"2021-02-03 04:05:06"}'`, [new Date("2021-02-03T04:05:06Z")]],
      ["jsonb[]", `array[cast('{"a":1}' as jsonb), '"b"', '[1]']`, [{ a: 1 }, "b", [1]]],
      ["interval[]", `'{"30 days"}'`, [{ days: 30 }]],
      ["box[]", "'{(1,1),(0,0);(2,2),(0,0)}'", ["(1,1),(0,0)", "(2,2),(0,0)"]],
    ])("gives `%s` as a plain value, and takes one that was made in code", async (type, literal, v) => {
      const record = await add(type, literal);
      expect([record.v, (await modelFor(type).query().findById(record.id)).v]).toEqual([v, v]);
      const made = [await modelFor(type).create({ v }), await modelFor(type).query().insert({ v })];
      for (const { id } of made) expect(await textOf(type, id)).toBe(await textOf(type, record.id));
    });

    it.each([
      ["numeric[]", "12345678901234567890.5", 1, "1"],
      ["timestamp[]", '"2021-02-03 04:05:06.123456"', new Date(0), '"1970-01-01 00:00:00"'],
    ])("keeps the members of a `%s` when one is added", async (type, first, added, second) => {
      const record = await add(type, `'{${first}}'`);
      await record.update({ v: [...record.v, added] });
      expect(await textOf(type, record.id)).toBe(`{${first},${second}}`);
    });

    it("refuses an object that is no interval", async () => {
      expect(messages(await modelFor("interval").create({ v: { dayz: 30 } }))).toEqual(["V is invalid"]);
    });
  }

  if (kind === "MySQL") {
    it("reads a zero date as null, finds it as null, and leaves it alone", async () => {
      for (const type of ["date", "datetime"]) {
        const record = await add(type, "'0000-00-00'");
        const text = await textOf(type, record.id);
        expect([record.v, await record.update({ note: "saved" })]).toEqual([null, true]);
        expect(ids(await modelFor(type).findAll({ where: { v: null } }))).toEqual([record.id]);
        expect(await textOf(type, record.id)).toBe(text);
      }
    });

    it("reads a geometry as points, and refuses one that was changed", async () => {
      const record = await add("polygon", "st_geomfromtext('polygon((0 0, 1 2, 3 0, 0 0))')");
      expect(record.v).toEqual((await db.knex(tableFor("polygon")).where({ id: record.id }).first()).v);
      record.v[0][1].x = 5;
      expect([await record.save(), messages(record)]).toEqual([false, [expect.stringContaining("SQL")]]);
    });

    it("reads a `float` as the number that was written", async () => {
      expect((await modelFor("float").create({ v: 0.1 })).v).toBe(0.1);
    });
  }
});
