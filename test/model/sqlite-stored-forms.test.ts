import { expect, it, onTestFinished, vi } from "vitest";
import { between, gt, gte, lt, lte, Model, not, oneOf, sql } from "../../framework/index.ts";
import { withSubscribers } from "../../framework/support/instrumentation.ts";
import { openDatabases } from "../support/databases.ts";
import { existingDatabase, ids } from "./existing-database.ts";
import { messages } from "./harbour.ts";

const db = existingDatabase("SQLite");
let tables = 0;

/** A new table with these values in its column `v`, and its model. */
async function tableOf(type, values, { isIndexed = true, init = (_Class) => {} } = {}) {
  const table = `t${++tables}`;
  await db.run(`create table ${table} (id integer primary key, v ${type})`);
  if (isIndexed) await db.run(`create index ${table}_v on ${table} (v)`);
  await db.run(`insert into ${table} (v) values ${values.map((value) => `(${value})`).join()}`);
  class Row extends Model {
    static init() {
      this.table(table);
      init(this);
    }
  }
  return (await db.load({ Row }))("row");
}

/** For each type, rising values, each in the forms that mean it. */
const FORMS = {
  datetime: [
    [new Date("1969-12-31T23:00Z"), "-3600", "'1969-12-31 23:00'"],
    [new Date("2021-02-03T00:00Z"), "'2021-02-03'", "'2021-02-02T12:00:00-12:00'", "2459248.5"],
    [
      new Date("2021-02-03T04:05:06Z"),
      "'2021-02-03T04:05:06.000Z'",
      "'2021-02-03 04:05:06'",
      "'2021-02-03 04:05:06.000'",
      "'2021-02-03 04:05:06.000000'",
      "'2021-02-03 06:05:06 +0200'",
      "'2021-02-02T23:05:06-05'",
      "'2021-02-03 04:05:06 UTC'",
      "1612325106",
      "1612325106000",
    ],
    [new Date("2021-02-03T04:05:06.25Z"), "'2021-02-03 04:05:06.25'", "1612325106.25", "1612325106250"],
    [new Date("2021-02-03T23:00Z"), "'2021-02-03 23:00:00'", "'2021-02-04T13:00+14:00'"],
  ],
  date: [
    ["2021-02-02", "'2021-02-02'", "1612224000000"],
    ["2021-02-03", "'2021-02-03'", "'2021-02-03T00:00:00.000Z'", "'2021-02-03 23:00:00'", "1612325106"],
    ["2021-02-04", "1612396800", "'2021/02/04'", "'2021-2-4'"],
  ],
  time: [
    ["09:05:00", "'9:05'", "'09:05:00'", "'2000-01-01 09:05:00'"],
    ["13:05:00", "'13:05'", "'13:05:00.000'"],
    ["13:05:00.25", "'13:05:00.250000'"],
  ],
  boolean: [
    [false, "0", "'f'", "'FALSE'", "'no'"],
    [true, "1", "'t'", "'True'", "'Y'", "-1", "2"],
  ],
  "decimal(10,2)": [
    ["0.30", "0.3", "0.1 + 0.2", "'0.30'"],
    ["9.00", "9", "8.999999999"],
    ["19.90", "19.9"],
  ],
};

const CASES = Object.entries(FORMS).flatMap(([type, groups]) =>
  [true, false].map((isIndexed) => ({ type, groups, isIndexed })),
);

it.each(CASES)(
  "compares every form of a $type (indexed: $isIndexed)",
  async ({ type, groups, isIndexed }) => {
    const rows = groups.flatMap(([value, ...forms], rank) => forms.map((form) => ({ value, form, rank })));
    rows.reverse();
    const forms = rows.map(({ form }) => form);
    const Row = await tableOf(type, forms, { isIndexed, init: (Class) => Class.validatesUniquenessOf("v") });
    const found = async (where) => ids(await Row.findAll({ where, order: "id" }));
    const ranked = (holds) => rows.flatMap(({ rank }, at) => (holds(rank) ? [at + 1] : []));
    const values = groups.map(([value]) => value);
    const read = async (options) => (await Row.findAll(options)).map(({ v }) => v);

    expect(await read({ order: "id" })).toEqual(rows.map(({ value }) => value));
    for (const [at, v] of values.entries()) {
      for (const where of [{ v }, { v: oneOf([v]) }, { v: between(v, v) }, sql`v = ${v}`])
        expect(await found(where)).toEqual(ranked((rank) => rank === at));
      expect(await found({ v: not(v) })).toEqual(ranked((rank) => rank !== at));
      expect(await found({ v: gt(v) })).toEqual(ranked((rank) => rank > at));
      expect(await found({ v: gte(v) })).toEqual(ranked((rank) => rank >= at));
      expect(await found({ v: lt(v) })).toEqual(ranked((rank) => rank < at));
      expect(await found({ v: lte(v) })).toEqual(ranked((rank) => rank <= at));
      expect(messages(await Row.create({ v }))).toEqual(["V has already been taken"]);
    }
    expect(await found({ v: oneOf(values) })).toEqual(ranked(() => true));
    for (const order of ["v DESC", sql`v DESC`])
      expect(await read({ order })).toEqual(rows.map(({ value }) => value));
    expect(await read({ select: "v", distinct: true, order: "v", returnAs: "query", page: 1 })).toEqual(
      values,
    );
    expect(await Row.count({ group: "v" })).toEqual(
      groups.map(([v, ...each]) => ({ v, count: each.length })),
    );
    expect([await Row.minimum("v"), await Row.maximum("v")]).toEqual([values[0], values.at(-1)]);
  },
);

it("adds up decimals as they are read", async () => {
  const Row = await tableOf("decimal(10,2)", ["0.1 + 0.2", "0.3", "8.999999999"]);
  expect([await Row.sum("v"), await Row.sum("v", { distinct: true })]).toEqual(["9.60", "9.30"]);
  expect(await Row.average("v", { distinct: true })).toBe(4.65);
});

it("finds a UUID in capitals, text in a blob column, and a blank date-time as null", async () => {
  const uuid = "0B0E4A3C-7C4E-4A55-9D7E-2F6F1C1D9A10";
  for (const [type, value] of Object.entries({ uuid: `'${uuid}'`, blob: "'text'", datetime: "''" })) {
    const Row = await tableOf(type, [value]);
    const { v } = await Row.findByKey(1);
    expect([await Row.count({ where: { v } }), await Row.count({ where: { v: oneOf([v]) } })]).toEqual([
      1, 1,
    ]);
  }
});

it.each([
  ["datetime", "'2021-02-03T04:05:06.000Z'"],
  ["datetime", "1612325106000"],
  ["date", "'2021-02-03T00:00:00.000Z'"],
  ["time", "'13:05'"],
  ["boolean", "'t'"],
])("finds, updates and deletes by a key of %s stored as %s", async (type, value) => {
  const table = `t${++tables}`;
  await db.run(
    `create table ${table} (v ${type} primary key, note text)`,
    `insert into ${table} values (${value}, '')`,
  );
  const Row = (await db.load())(table);
  const record = await Row.findByKey((await Row.findOne()).key());
  expect(await record.update({ note: "saved" })).toBe(true);
  expect(await db.run(`select quote(v), note from ${table}`)).toEqual([[value, "saved"]]);
  expect([await record.delete(), await Row.count()]).toEqual([true, 0]);
});

const MANY = Array.from({ length: 1000 }, (_, day) => `datetime('2020-01-01', '+${day} days')`);
const [FROM, TO] = [new Date("2021-02-03T00:00Z"), new Date("2021-02-05T00:00Z")];

/** SQLite's plan for the statement that some work runs. */
async function planOf(work) {
  let text = "";
  await withSubscribers({ query: ({ sql }) => (text = sql) }, work);
  const database = db.databases.default;
  const rows = await database.knex.raw(
    `explain query plan ${text}`,
    Array(text.split("?").length - 1).fill(1),
  );
  return rows.map(({ detail }) => detail).join("\n");
}

it("searches and sorts by the index of a column that has only the usual form", async () => {
  const Row = await tableOf("datetime", MANY);
  expect(await planOf(() => Row.findAll({ where: { v: between(FROM, TO) }, order: "v" }))).toMatch(
    /^SEARCH.*INDEX.*$/,
  );
  expect(await planOf(() => Row.findAll({ order: "v DESC", maxRows: 5 }))).toMatch(/^SCAN.*INDEX.*$/);
});

it("sorts by the index of a column that has only one other form", async () => {
  for (const form of ["strftime('%Y-%m-%dT%H:%M:%fZ', $&)", "unixepoch($&) * 1000"]) {
    const Row = await tableOf(
      "datetime",
      MANY.map((value) => value.replace(/.+/, form)),
    );
    const latest = () => Row.findAll({ order: "v DESC", maxRows: 1 });
    expect(await planOf(latest)).toMatch(/^SCAN.*INDEX.*$/);
    await Row.create({ v: new Date("2022-09-26T12:00Z") });
    await Row.create({ v: FROM });
    expect(ids(await latest())).toEqual([1001]);
  }
});

it("searches by the index of a column that has several forms", async () => {
  const Row = await tableOf("datetime", [...MANY, "'2021-02-03T04:05:06.000Z'", "1612325106"]);
  for (const v of [FROM, between(FROM, TO), gt(TO), lt(FROM), oneOf([FROM, TO])]) {
    const plan = await planOf(() => Row.findAll({ where: { v } }));
    expect(plan).toMatch(/SEARCH.*INDEX/);
    expect(plan).not.toMatch(/SCAN t\d/);
  }
});

it("notices another form that arrives later, from any connection", async () => {
  const other = await openDatabases(db.url);
  onTestFinished(() => other.close());
  for (const knex of [db.knex, other.default.knex]) {
    const Row = await tableOf("datetime", MANY);
    const seen = async () => [
      await Row.count({ where: { v: FROM } }),
      ids(await Row.findAll({ order: "v DESC", maxRows: 1 })),
    ];
    expect(await seen()).toEqual([1, [1000]]);
    await knex.raw(`insert into ${Row.tableName} (v) values ('2021-02-03T00:00:00Z'), (1900000000)`);
    expect(await seen()).toEqual([2, [1002]]);
  }
});

const OTHER = "'2021-02-03T00:00:00Z'";

it("finds an old row that was rewritten in another form, from any connection", async () => {
  const other = await openDatabases(db.url);
  onTestFinished(() => other.close());
  for (const run of [db.run, (text) => db.knex.raw(text), (text) => other.default.knex.raw(text)]) {
    const Row = await tableOf("datetime", MANY);
    expect(await Row.count({ where: { v: FROM } })).toBe(1);
    await run(`update ${Row.tableName.toUpperCase()} set v = ${OTHER} where id = 1`);
    expect(await Row.count({ where: { v: FROM } })).toBe(2);
  }
});

it("finds another form that a trigger or a default wrote during a save", async () => {
  const Row = await tableOf("datetime", MANY);
  const table = Row.tableName;
  await db.run(
    `create trigger spoil after insert on ${table} begin update ${table} set v = ${OTHER} where id = 1; end`,
  );
  expect(await Row.count({ where: { v: FROM } })).toBe(1);
  await Row.create({ v: TO });
  expect(await Row.count({ where: { v: FROM } })).toBe(2);

  const Stamped = await tableOf(`datetime default ${OTHER}`, MANY);
  expect(await Stamped.count({ where: { v: FROM } })).toBe(1);
  await Stamped.create();
  expect(await Stamped.count({ where: { v: FROM } })).toBe(2);
});

it("finds another form that a rollback brought back", async () => {
  const Row = await tableOf("datetime", [OTHER, ...MANY]);
  await db.run("begin", `delete from ${Row.tableName} where id = 1`);
  expect(await Row.count({ where: { v: FROM } })).toBe(1);
  await db.run("rollback");
  expect(await Row.count({ where: { v: FROM } })).toBe(2);
});

/** Gives a function that runs a query, and says how many passes over the column there have been. */
function passCounter(Row) {
  const prepare = vi.spyOn(db.databases.default.adapter.soleConnection, "prepare");
  onTestFinished(() => prepare.mockRestore());
  return async () => {
    await Row.count({ where: { v: FROM } });
    return prepare.mock.calls.filter(([text]) => text.includes("usual_datetime")).length;
  };
}

it("reads a column again only after a write that may have put another form in it", async () => {
  const [Row, Other] = [
    await tableOf("datetime default current_timestamp", MANY),
    await tableOf("text", ["''"]),
  ];
  const passes = passCounter(Row);
  expect(await passes()).toBe(1);
  const record = await Row.create();
  await record.update({ v: "2021-02-03T00:00:00Z" }, { validate: false });
  expect(await db.run(`select v from ${Row.tableName} where id = 1001`)).toEqual([["2021-02-03 00:00:00"]]);
  await record.delete();
  await db.knex(Other.tableName).insert({ v: "" });
  expect(await passes()).toBe(1);
  await db.knex(Row.tableName).insert({ v: TO });
  expect(await passes()).toBe(2);
});

it.each([
  ["2021/02/03", "2021-02-03T00:00Z"],
  ["2021-2-3", "2021-02-03T00:00Z"],
  ["2021/02/03 04:05:06", "2021-02-03T04:05:06Z"],
  ["Feb 3, 2021", "2021-02-03T00:00Z"],
  ["12/25/2021", "2021-12-25T00:00Z"],
  ["Wed, 03 Feb 2021 06:05:06 +0200", "2021-02-03T04:05:06Z"],
  ["2021-02-31 10:00:00", "2021-03-03T10:00Z"],
  ["2021-02-31T10:00:00Z", "2021-03-03T10:00Z"],
  ["2021-02-03 24:00:00", "2021-02-04T00:00Z"],
])("reads, finds and copies the date-time %s", async (text, meant) => {
  const v = new Date(meant);
  const Row = await tableOf("datetime", [`'${text}'`, "'2020-01-01 00:00:00'", "'2022-01-01 00:00:00'"]);
  const record = await Row.findByKey(1);
  expect(record.v).toEqual(v);
  expect(ids(await Row.findAll({ where: { v } }))).toEqual([1]);
  expect(ids(await Row.findAll({ order: "v" }))).toEqual([2, 1, 3]);
  await Row.create({ v: record.v });
  expect(await db.run(`select v from ${Row.tableName} where id = 4`)).toEqual([[text]]);
});

it("sorts a day that its month does not have where it is read", async () => {
  const Row = await tableOf("datetime", ["'2021-02-31T00:00:00Z'", "'2021-03-01T00:00:00Z'"]);
  expect(ids(await Row.findAll({ order: "v" }))).toEqual([2, 1]);
});

it("finds a date-time that was copied in another form into an old row", async () => {
  const { v } = await (await tableOf("datetime", ["'2021-02-03T00:00:00Z'"])).findByKey(1);
  const Row = await tableOf("datetime", MANY);
  expect(await Row.count({ where: { v } })).toBe(1);
  await (await Row.findByKey(1)).update({ v });
  expect(await Row.count({ where: { v } })).toBe(2);
});

it("sorts by the index again once a column has been rewritten", async () => {
  const { tableName } = await tableOf("datetime", [...MANY, "'2021-02-03T04:05:06.000Z'", "1612325106"]);
  await db.knex.raw(`update ${tableName} set v = usual_datetime(v) where usual_datetime(v) is not null`);
  const Row = (await db.load())(tableName);
  expect(await planOf(() => Row.findAll({ order: "v", maxRows: 5 }))).toMatch(/^SCAN.*INDEX.*$/);
  expect(await Row.count({ where: { v: new Date("2021-02-03T04:05:06Z") } })).toBe(2);
});

it("compares the forms in a view, and in a calculated property", async () => {
  const Row = await tableOf("datetime", ["'2021-02-03T00:00:00Z'"], {
    init: (Class) => Class.property("copy", { sql: "coalesce(v, 0)", dataType: "datetime" }),
  });
  expect(await Row.count({ where: { copy: FROM } })).toBe(1);
  await db.run(`create view sightings as select * from ${Row.tableName}`);
  expect(await (await db.load())("sighting").count({ where: { v: FROM } })).toBe(1);
});

it("joins on a date that two tables spell differently", async () => {
  await db.run(
    "create table days (day date primary key)",
    "create table shifts (id integer primary key, day date)",
    "insert into days values ('2021-02-03')",
    "insert into shifts (day) values ('2021-02-03T00:00:00.000Z')",
  );
  class Shift extends Model {
    static init() {
      this.belongsTo("calendar", { modelName: "day", foreignKey: "day" });
    }
  }
  await db.load({ Shift });
  expect(await Shift.findAll({ include: "calendar" })).toMatchObject([{ calendar: { day: "2021-02-03" } }]);

  await db.run("create view duties as select * from shifts");
  class Duty extends Shift {
    static init() {
      super.init();
      this.table("duties");
    }
  }
  await db.load({ Duty });
  expect(await Duty.findAll({ include: "calendar" })).toMatchObject([{ calendar: { day: "2021-02-03" } }]);
});

it("does not read a column again after updateAll or deleteAll, unless a template sets a date", async () => {
  const Row = await tableOf("datetime", MANY);
  const passes = passCounter(Row);
  expect(await passes()).toBe(1);
  await Row.updateAll({ where: { id: 1 }, properties: { v: TO } });
  await Row.updateAll({ where: { id: 2 }, properties: { id: sql`id + 5000` } });
  await Row.deleteAll({ where: { id: 3 } });
  expect(await passes()).toBe(1);
  await Row.updateAll({ where: { id: 1 }, properties: { v: sql`'2021-02-03T00:00:00Z'` } });
  expect(await Row.count({ where: { v: FROM } })).toBe(2);
});

it("does not read a large column again for every commit of another process", async () => {
  const other = await openDatabases(db.url);
  onTestFinished(() => other.close());
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const Row = await tableOf("datetime", Array(20).fill(MANY).flat());
  const passes = passCounter(Row);
  expect(await passes()).toBe(1);
  await other.default.knex.raw(`update ${Row.tableName} set v = ${OTHER} where id = 1`);
  expect(await passes()).toBe(1);
  vi.advanceTimersByTime(1000);
  expect(await Row.count({ where: { v: FROM } })).toBe(21);
});
