import { expect, it } from "vitest";
import { formValue } from "../../framework/model/form-binding.ts";
import { code, messages, onEachDatabase, sent } from "./harbour.ts";

const PROPERTIES = "label whole big price ratio flag day clock instant bytes token status".split(" ");

onEachDatabase((db) => {
  const load = async (more = (_Class) => {}) =>
    (
      await db.load({
        Sample() {
          this.accessibleProperties(PROPERTIES, "wide");
          more(this);
        },
      })
    ).Sample;

  it("refuses a point that may separate thousands, where the column has no room for three decimals", async () => {
    const Sample = await load();
    for (const [name, text] of [
      ["whole", "1.000"],
      ["whole", "-12.500"],
      ["big", "１.０００"],
      ["price", "1.500"],
    ]) {
      const sample = await Sample.create(sent({ [name]: text }));
      expect([messages(sample), formValue(sample, name)]).toEqual([
        [expect.stringContaining("point between the thousands")],
        text,
      ]);
    }
    await expect(Sample.updateAll({ properties: sent({ whole: "1.000" }) })).rejects.toEqual(
      code("InvalidArgumentValue"),
    );
    expect(await Sample.count()).toBe(0);

    const plain = await Sample.create(sent({ whole: "1.00", price: "0.500", wide: "1.500", ratio: "1.000" }));
    expect(plain).toMatchObject({ whole: 1, price: "0.50", wide: "1.5000", ratio: 1 });
    expect(await Sample.create({ whole: "1.000", price: "1.500" })).toMatchObject({
      whole: 1,
      price: "1.50",
    });
  });

  it("refuses a year under 1000 from a request, but keeps one that code has given", async () => {
    const Sample = await load();
    const cut = await Sample.create(sent({ day: "0026-03-04", instant: "0202-03-04T09:00" }));
    expect(messages(cut)).toEqual(
      ["Day", "Instant"].map((label) => expect.stringMatching(`${label}.*four digits`)),
    );

    const { id } = await Sample.create({ day: "0800-12-25", instant: new Date("0800-12-25T09:00Z") });
    const old = await Sample.findByKey(id);
    expect(await old.update(sent({ day: "0800-12-25", instant: "0800-12-25T09:00", whole: "1" }))).toBe(true);
    expect(await old.update(sent({ day: "0800-12-26", instant: "0800-12-25T10:00" }))).toBe(true);
    expect(await old.update(sent({ day: "0026-12-26" }))).toBe(false);
    expect(await Sample.findByKey(id)).toMatchObject({
      day: "0800-12-26",
      instant: new Date("0800-12-25T10:00Z"),
    });

    const Dated = await load((Class) => Class.property("day", { defaultValue: "0001-01-01" }));
    expect(messages(await Dated.create(sent({ day: "0001-01-01" })))).toEqual([]);
  });

  it("refuses a value of another type, and shows no callback, condition or custom validation a list or an object", async () => {
    const wrong: string[] = [];
    const look = (sample) => {
      wrong.push(...PROPERTIES.filter((name) => typeof (sample[name] ?? 0) === "object"));
    };
    const Sample = await load((Class) => {
      for (const moment of ["afterNew", "beforeValidation", "beforeSave"]) Class.on(moment, look);
      Class.validate(look);
      Class.validatesPresenceOf("body", { condition: look });
    });
    const { id } = await Sample.create();
    const cases = [
      ...PROPERTIES.flatMap((name) => [["a"], [], { a: "b" }].map((value) => [name, value])),
      ...["whole", "big", "ratio", "flag", "instant"].map((name) => [name, "abc"]),
      ...["whole", "price", "day", "instant", "token", "status", "bytes"].map((name) => [name, true]),
      ...["label", "price", "flag", "clock", "whole"].map((name) => [name, 123456.789]),
      ["whole", "2147483648"],
    ] as [string, unknown][];
    for (const [name, value] of cases) {
      for (const validate of [true, false]) {
        const stored = await Sample.findByKey(id);
        await stored.update(sent({ [name]: value }), { validate });
        for (const sample of [stored, await Sample.create(sent({ [name]: value }), { validate })]) {
          const failed = sample.allErrors().map(({ property }) => property);
          expect([failed, wrong], JSON.stringify([name, value])).toEqual([[name], []]);
        }
      }
    }
    expect(await Sample.count()).toBe(1);
  });

  it("keeps the error and the typed text, whatever a callback or a default puts in their place", async () => {
    const Sample = await load((Class) => {
      Class.property("label", { defaultValue: "none" });
      Class.on("beforeValidation", (sample) => {
        sample.label = `${sample.label.trim()}!`;
        sample.whole ??= 18;
      });
    });
    const sample = Sample.new(sent({ label: ["a"], whole: "abc" }));
    expect([await sample.valid(), await sample.save(), sample.whole]).toEqual([false, false, "abc"]);
    expect(messages(sample)).toEqual([
      "Label is invalid: it must be a single value",
      "Whole is not a number",
    ]);
    Object.assign(sample, { label: "a", whole: 3 });
    expect([await sample.save(), sample.label, sample.whole]).toEqual([true, "a!", 3]);
  });

  it("hides a list that was sent for a nested record from its parent's callbacks", async () => {
    const seen: unknown[] = [];
    const { Ship } = await db.load({
      Ship() {
        this.accessibleProperties("name");
        this.nestedProperties("legs");
        for (const moment of ["afterNew", "beforeValidation", "beforeSave"])
          this.on(moment, (ship) => void seen.push(ship.legs[0].miles));
      },
      Leg() {
        this.accessibleProperties("name", "miles");
      },
    });
    const data = sent({ name: "Ada", legs: [{ name: "", miles: ["far"] }] });
    const notSingle = "Miles is invalid: it must be a single value";
    expect(messages(await Ship.create(data))).toEqual(["Name can't be empty", notSingle]);
    expect(messages(await Ship.create(data, { validate: false }))).toEqual([notSingle]);
    expect([new Set(seen), await Ship.count()]).toEqual([new Set([null]), 0]);
  });

  it.runIf(db.kind === "PostgreSQL")("reads each member of an array as its type", async () => {
    await db.knex.raw(
      "create table charts (id serial primary key, tags text[], depths integer[], exact numeric[])",
    );
    const { Chart } = await db.load({
      Chart() {
        this.accessibleProperties("tags", "depths", "exact");
      },
    });
    const given = { tags: "{a,b}", depths: ["1", "−2"], exact: ["0.12345678901234567891"] };
    const chart = Chart.new(sent(given));
    expect([chart.tags, chart.depths, await chart.save()]).toEqual([["a", "b"], [1, -2], true]);
    expect(await db.knex("charts").first(db.knex.raw("exact::text"))).toEqual({
      exact: "{0.12345678901234567891}",
    });
    const wrong = await Chart.create(sent({ tags: "a", depths: ["1", "x"] }));
    expect(messages(wrong)).toEqual(["Tags is invalid: it must be a list", "Depths is not a number"]);
    expect(messages(await Chart.create(sent({ tags: [{ a: "b" }] })))).toEqual(["Tags is invalid"]);
  });

  it("checks a property that is no column, where its type is known", async () => {
    const { Dock } = await db.load({
      Dock() {
        this.accessibleProperties("password", "pin", "count", "tags");
        this.validatesConfirmationOf("pin");
        this.property("count", { dataType: "integer" });
      },
    });
    for (const name of ["password", "pin", "count"])
      expect(messages(await Dock.create(sent({ [name]: ["a"] })))).toEqual([
        expect.stringContaining("single value"),
      ]);
    expect(messages(await Dock.create(sent({ count: "x" })))).toEqual(["Count is not a number"]);
    const dock = await Dock.create(sent({ password: true, count: "12", tags: ["a"] }));
    expect([messages(dock), dock.password, dock.count, dock.tags]).toEqual([[], "true", 12, ["a"]]);
  });
});
