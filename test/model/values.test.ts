import { expect, it } from "vitest";
import { describeProperty, formValue, isAssignable } from "../../framework/model/form-binding.ts";
import { gt, oneOf, sql } from "../../framework/index.ts";
import { messages, onEachDatabase, sent } from "./harbour.ts";

const VALUES = {
  label: "é😀😀😀😀",
  body: "one\ntwo ",
  whole: -2147483648,
  big: 9007199254740993n,
  price: "19.90",
  wide: "12345678901234567890.1230",
  ratio: 0.1,
  flag: false,
  day: "2024-07-10",
  clock: "13:05:00",
  instant: new Date("2024-10-27T01:30:00.250Z"),
  data: { list: [1, "two", null] },
  bytes: Buffer.from([0, 255]),
  token: "0b0e4a3c-7c4e-4a55-9d7e-2f6f1c1d9a10",
  status: "live",
};

onEachDatabase((db) => {
  const load = (settings = {}) =>
    db.load(
      {
        Sample() {
          this.accessibleProperties(Object.keys(VALUES));
        },
        Ship() {
          this.accessibleProperties("name", "seats");
        },
      },
      settings,
    );

  it("gives every type back as it was saved, through Wheels and through Objection", async () => {
    const { Sample } = await load();
    const created = await Sample.create(VALUES);
    const { id } = await Sample.query().insert(VALUES);
    for (const sample of [
      created,
      await Sample.findByKey(created.id),
      await Sample.query().findById(created.id),
      await Sample.findByKey(id),
    ]) {
      expect({ ...sample }).toEqual({ id: sample.id, ...VALUES });
      expect(sample.hasChanged()).toBe(false);
    }
    expect(JSON.parse(JSON.stringify(created))).toMatchObject({
      big: "9007199254740993",
      price: "19.90",
      day: "2024-07-10",
      flag: false,
      instant: "2024-10-27T01:30:00.250Z",
    });
    expect(JSON.stringify(await Sample.findOne({ select: "big", returnAs: "query" }))).toBe(
      '[{"big":"9007199254740993"}]',
    );
  });

  it("finds by every type, exactly", async () => {
    const { Sample } = await load();
    await Sample.create(VALUES);
    await Sample.create({ big: 9007199254740992n, wide: "12345678901234567890.1229", price: 9 });
    for (const [name, value] of Object.entries(VALUES).filter(([each]) => each !== "data")) {
      expect(
        [
          await Sample.count({ where: { [name]: value } }),
          await Sample.count({ where: { [name]: oneOf([value]) } }),
        ],
        name,
      ).toEqual([1, 1]);
    }
    expect(
      await Sample.count({
        where: { wide: gt("12345678901234567890.1229"), big: gt("9007199254740992"), price: gt(10) },
      }),
    ).toBe(1);
    expect([
      await Sample.sum("big"),
      await Sample.sum("wide"),
      await Sample.minimum("price"),
      await Sample.maximum("instant"),
      await Sample.maximum("flag"),
    ]).toEqual([18014398509481985n, "24691357802469135780.2459", "9.00", VALUES.instant, false]);
  });

  it.each([true, false, null])("keeps the boolean %s", async (flag) => {
    const { Sample } = await load();
    const sample = await Sample.create({ flag });
    await sample.reload();
    expect([sample.flag, sample.toJSON().flag]).toEqual([flag, flag]);
  });

  it("keeps JSON scalars apart from their text", async () => {
    const { Sample } = await load();
    for (const data of ["12", 12, 1.5, true, "", []])
      expect((await Sample.findByKey((await Sample.create({ data })).id)).data).toEqual(data);
  });

  it("reads form text as people type it", async () => {
    const { Sample } = await load({ timeZone: "Europe/Oslo" });
    const cases = [
      ...[" 12 ", "+12", "12.0", "\u00a012"].map((text) => ["whole", text, 12]),
      ...["on", "YES", " True ", "1"].map((text) => ["flag", text, true]),
      ...["off", "No", "FALSE", "0"].map((text) => ["flag", text, false]),
      ["price", " 19.9", "19.90"],
      ["price", ".5", "0.50"],
      ["big", "9007199254740993 ", 9007199254740993n],
      ["ratio", "1e-3", 0.001],
      ["day", " 2024-7-1 ", "2024-07-01"],
      ["clock", "9:05", "09:05:00"],
      ["instant", "2024-07-10T13:05", new Date("2024-07-10T11:05Z")],
      ["instant", " 2024-01-10 13:05:01 ", new Date("2024-01-10T12:05:01Z")],
      ["instant", "2024-07-10T13:05:00-07:00", new Date("2024-07-10T20:05Z")],
      ["data", '{"a":1}', { a: 1 }],
      ["data", ["SD", "HD"], ["SD", "HD"]],
      ["label", "e\u0301e\u0301x", "e\u0301e\u0301x"],
      ...["label", "whole", "day", "flag", "data", "token", "status"].map((name) => [name, "", null]),
      ["whole", "  ", null],
    ];
    for (const [name, text, expected] of cases) {
      const sample = await Sample.create(sent({ [name]: text }));
      expect(
        [messages(sample), (await Sample.findByKey(sample.id))?.[name]],
        JSON.stringify([name, text]),
      ).toEqual([[], expected]);
    }
  });

  it("makes what is ambiguous or unstorable an error on its field, and keeps what was typed", async () => {
    const { Sample } = await load({ timeZone: "Europe/Oslo" });
    const cases = [
      ["whole", "abc", "Whole is not a number"],
      ["whole", "1,234", "without commas"],
      ["whole", "1.5", "not a whole number"],
      ["whole", "2147483648", "from -2147483648 to 2147483647"],
      ["whole", "0x10", "not a number"],
      ["big", "9223372036854775808", "out of range"],
      ["price", "19.999", "at most 2 digits after the point"],
      ["price", "123456789", "at most 8 digits before the point"],
      ["ratio", "1e999", "out of range"],
      ["flag", "maybe", "yes or no"],
      ["day", "03/04/2025", "year-month-day"],
      ["day", "2025-02-30", "no such day"],
      ["clock", "25:00", "hours and minutes"],
      ["instant", "2024-03-31T02:30", "clocks skip"],
      ["label", "a\0b", "NUL"],
      ["label", "\ud83d", "cannot be stored"],
      ["label", "e\u0301e\u0301e\u0301", "at most 5 characters"],
      ["data", "{oops", "must be JSON"],
      ["token", "abc", "UUID"],
      ["status", "LIVE", "not included in the list"],
    ];
    for (const [name, text, cause] of cases) {
      for (const validate of [true, false]) {
        const sample = await Sample.create(sent({ [name]: text }), { validate });
        expect([sample.allErrors(), formValue(sample, name)]).toEqual([
          [{ property: name, message: expect.stringContaining(cause), name: "" }],
          text,
        ]);
      }
    }
    expect(messages(await Sample.create({ data: { a: "\0" }, big: 2 ** 53 + 2 }))).toHaveLength(2);
    expect(await Sample.count()).toBe(0);
  });

  it("gives a blank the column's default, where the column cannot be null", async () => {
    const { Ship } = await load();
    expect((await Ship.create(sent({ name: "Ada", seats: "" }))).seats).toBe(5);
  });

  it("changes nothing when a form comes back untouched", async () => {
    const { Sample } = await load({ timeZone: "Europe/London" });
    // That instant is the second 01:30 of the night in London.
    for (const values of [VALUES, { label: "" }]) {
      const sample = await Sample.findByKey((await Sample.create(values)).id);
      const form = Object.fromEntries(
        Object.keys(VALUES).map((name) => [name, formValue(sample, name).replaceAll("\n", "\r\n")]),
      );
      expect(await db.statements(async () => expect(await sample.update(sent(form))).toBe(true))).toEqual([]);
    }
  });

  it("describes a column for a form", async () => {
    const { Sample, Ship } = await load();
    expect(describeProperty(Ship.new(), "name")).toMatchObject({
      kind: "text",
      label: "Name",
      required: true,
      maxLength: 20,
    });
    expect(describeProperty(Ship.new(), "hullNumber")).toMatchObject({
      label: "Hull number",
      required: false,
    });
    expect(["name", "hullNumber"].map((name) => isAssignable(Ship.new(), name))).toEqual([true, false]);
    expect(["price", "whole", "ratio"].map((name) => describeProperty(Sample.new(), name).step)).toEqual([
      "0.01",
      "1",
      "any",
    ]);
    expect(describeProperty(Sample.new(), "status").values).toEqual(["draft", "live"]);
  });

  it("leaves hidden properties out of JSON, at any depth and in flat rows", async () => {
    const { Port } = await db.load({
      Ship() {
        this.hiddenProperties("hullNumber");
      },
    });
    await (await Port.create({ name: "Oslo" })).createShip({ name: "Ada", hullNumber: "secret" });
    for (const returnAs of ["objects", "query"]) {
      const text = JSON.stringify(await Port.findAll({ include: "ships", returnAs }));
      expect([text.includes("Ada"), text.includes("secret")]).toEqual([true, false]);
    }
  });

  it("tracks changes by column type", async () => {
    const { Sample } = await load();
    const fresh = Sample.new({ id: 1 });
    expect([fresh.isNew(), fresh.hasChanged(), fresh.wholeHasChanged(), fresh.changedFrom("whole")]).toEqual([
      true,
      true,
      true,
      null,
    ]);

    const sample = await Sample.findByKey((await Sample.create(VALUES)).id);
    Object.assign(sample, {
      price: 19.9,
      big: "9007199254740993",
      flag: "no",
      instant: new Date(VALUES.instant),
      bytes: new Uint8Array([0, 255]),
      other: 1,
    });
    delete sample.body;
    expect([sample.hasChanged(), sample.hasChanged("other"), sample.hasChanged("nope")]).toEqual([
      false,
      false,
      false,
    ]);

    sample.label = "É😀😀😀😀";
    sample.data.list.push(4);
    expect(sample.changedProperties()).toEqual(["label", "data"]);
    expect([sample.labelHasChanged(), sample.labelChangedFrom(), sample.allChanges().data]).toEqual([
      true,
      VALUES.label,
      { changedFrom: VALUES.data, changedTo: sample.data },
    ]);
    sample.label = VALUES.label;
    await sample.save();
    sample.data.list.push(5);
    expect(sample.changedProperties()).toEqual(["data"]);
    await sample.reload();
    expect([sample.hasChanged(), sample.data.list]).toEqual([false, [1, "two", null, 4]]);
  });

  it("tells JSON values apart for `distinct`", async () => {
    const { Sample } = await db.load();
    for (const a of [2, 1, 2]) await Sample.create({ data: { a } });
    const rows = await Sample.findAll({ select: "data", distinct: true, returnAs: "query", page: 1 });
    expect(rows).toEqual([{ data: { a: 1 } }, { data: { a: 2 } }]);
  });

  it("groups by a JSON value", async () => {
    const { Sample } = await db.load();
    for (const a of [2, 1, 2]) await Sample.create({ data: { a } });
    const groups = [{ data: { a: 1 } }, { data: { a: 2 } }];
    expect(await Sample.findAll({ group: "data", returnAs: "query", page: 1 })).toEqual(groups);
    expect(await Sample.count({ group: "data" })).toEqual(
      groups.map((group, at) => ({ ...group, count: at + 1 })),
    );
  });

  it("measures, groups and sorts by JSON and bytes, also across a list", async () => {
    const { Sample, Flag } = await db.load({
      Sample() {
        this.hasMany("flags", { foreignKey: "shipId" });
      },
      Flag() {
        this.belongsTo("sample", { foreignKey: "shipId" });
      },
    });
    for (const a of [2, 1, 2]) {
      const { id } = await Sample.create({ data: { a }, whole: a, bytes: Buffer.from([a * 80]) });
      for (const colour of ["red", "red"]) await Flag.create({ shipId: id, colour });
    }
    const [low, high] = [{ data: { a: 1 } }, { data: { a: 2 } }];
    expect([await Sample.minimum("data"), await Sample.maximum("bytes")]).toEqual([
      low.data,
      Buffer.from([160]),
    ]);

    const where = { "flags.colour": "red" };
    expect(await Sample.maximum("data", { where })).toEqual(high.data);
    expect(await Sample.count({ group: "data", where })).toEqual([
      { ...low, count: 1 },
      { ...high, count: 2 },
    ]);
    expect(await Sample.sum("whole", { group: "data", where })).toEqual([
      { ...low, sum: 1 },
      { ...high, sum: 4 },
    ]);
    expect(await Sample.findAll({ order: "data", where, maxRows: 2 })).toMatchObject([low, high]);
    for (const order of ["sample.data", "sample.bytes"]) {
      const options = { order, include: "sample", where: { "sample.flags.colour": "red" }, maxRows: 1 };
      expect(await Flag.findAll(options)).toMatchObject([{ sample: low }]);
    }
  });

  it("orders distinct rows at random or by what they hold, and by nothing else", async () => {
    const { Sample } = await db.load({
      Sample() {
        this.property("twice", { sql: "whole * 2", dataType: "integer" });
      },
    });
    const rows = Array.from({ length: 20 }, (_, whole) => ({ whole, data: { whole } }));
    for (const row of [...rows, ...rows]) await Sample.create(row);
    const find = (order, more = {}) =>
      Sample.findAll({ select: "whole, data", distinct: true, returnAs: "query", order, ...more });

    const shuffled = await find("random");
    expect(shuffled).not.toEqual(await find("random"));
    expect(shuffled.toSorted((one, other) => one.whole - other.whole)).toEqual(rows);
    expect(await find("whole DESC, random", { page: 2, perPage: 2 })).toEqual([rows[17], rows[16]]);
    expect(await find(sql`whole DESC`, { maxRows: 1 })).toEqual([rows[19]]);
    expect(await find("twice, random", { select: "twice", maxRows: 1 })).toEqual([{ twice: 0 }]);
    for (const order of ["twice", sql`whole * -1`])
      await expect(find(order)).rejects.toThrow("can only be ordered by what is selected");
  });

  it("updates a JSON column with an object that has methods", async () => {
    const { Sample } = await db.load();
    const sample = await Sample.create();
    expect(await sample.update({ data: { price: { toJSON: () => "19.90" } } })).toBe(true);
    expect([sample.changedFrom("data"), (await Sample.findOne()).data]).toEqual([
      { price: "19.90" },
      { price: "19.90" },
    ]);
  });

  it("finds wide numbers in a list by every digit", async () => {
    const { Sample } = await db.load({
      Sample() {
        this.property("next", { sql: "big + 1", dataType: "bigint" });
      },
    });
    await Sample.create({ wide: "12345678901234567890.0001", big: 9007199254740992n });
    await Sample.create({ wide: "12345678901234567890.0002", big: 9007199254740991n });
    await Sample.create({ wide: "-0.5" });
    expect(await Sample.count({ where: { wide: oneOf(["12345678901234567890.0001", -0.5]) } })).toBe(2);
    expect(await Sample.count({ where: { next: oneOf([9007199254740993n, 1n]) } })).toBe(1);
  });

  it("validates an uploaded file as its bytes", async () => {
    const { Sample } = await db.load();
    const sample = Sample.new({ bytes: { read: async () => Buffer.from("file") } });
    expect([await sample.valid(), sample.bytes]).toEqual([true, Buffer.from("file")]);
  });
});
