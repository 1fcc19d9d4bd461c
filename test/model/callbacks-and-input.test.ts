import { expect, it } from "vitest";
import { formValue } from "../../framework/model/form-binding.ts";
import { messages, onEachDatabase, sent } from "./harbour.ts";

onEachDatabase((db) => {
  const load = async (more) =>
    (
      await db.load({
        Sample() {
          this.accessibleProperties("label", "whole", "price", "ratio", "flag", "instant");
          more(this);
        },
      })
    ).Sample;

  it.each([
    ["afterNew", true],
    ["beforeValidation", true],
    ["beforeSave", false],
  ])("lets %s clean typed text", async (moment, validate) => {
    const Sample = await load((Class) =>
      Class.on(moment, (sample) => {
        sample.whole = sample.whole.replace(",", "");
        sample.ratio = Number.parseFloat(sample.ratio);
        sample.flag = sample.flag === "ja";
        sample.instant = sample.instant.replace("noon", "12:00");
      }),
    );
    const typed = { whole: "1,000", ratio: "12 kg", flag: "ja", instant: "2026-03-04 noon" };
    const sample = await Sample.create(sent(typed), { validate });
    expect(messages(sample)).toEqual([]);
    expect(await Sample.findByKey(sample.id)).toMatchObject({
      whole: 1000,
      ratio: 12,
      flag: true,
      instant: new Date("2026-03-04T12:00Z"),
    });
  });

  const hooks = {
    afterNew: (Class, use) => Class.on("afterNew", use),
    beforeValidation: (Class, use) => Class.on("beforeValidation", use),
    "a condition": (Class, use) => Class.validatesPresenceOf("body", { condition: use }),
    "a custom validation": (Class, use) => Class.validate(use),
    beforeSave: (Class, use) => Class.on("beforeSave", use),
  };

  it.each(Object.keys(hooks))("gives the field's error when %s throws over its value", async (hook) => {
    const Sample = await load((Class) =>
      hooks[hook](Class, ({ whole, instant, price }) => {
        whole?.toFixed();
        instant?.getTime();
        // As a library for decimals does.
        if (Number.isNaN(Number(price ?? 0))) throw new Error("Invalid argument");
      }),
    );
    const cases = [
      ["whole", "abc"],
      ["whole", "1.000"],
      ["whole", "99999999999999999999"],
      ["instant", "soon"],
      ["price", "12,5"],
    ];
    for (const [name, text] of cases) {
      const sample = Sample.new(sent({ [name]: text }));
      expect([await sample.valid(), await sample.save({ validate: hook !== "beforeSave" })]).toEqual([
        false,
        false,
      ]);
      const failed = sample.allErrors().map(({ property }) => property);
      expect([failed, formValue(sample, name)]).toEqual([[name], text]);
    }
    expect(await Sample.count()).toBe(0);
  });

  it.each(["afterNew", "beforeValidation"])(
    "hides no error of %s once the input is right",
    async (moment) => {
      const Sample = await load((Class) =>
        Class.on(moment, () => {
          throw new TypeError("A bug");
        }),
      );
      await expect(async () => Sample.create({ whole: "abc" })).rejects.toThrow("A bug");
      const sample = await Sample.create(sent({ whole: "abc" }));
      expect(messages(sample)).toEqual(["Whole is not a number"]);
      sample.whole = 3;
      await expect(sample.save()).rejects.toThrow("A bug");
    },
  );

  it("lets no callback turn a list or a doubtful number into a value", async () => {
    for (const moment of ["afterNew", "beforeValidation", "beforeSave"]) {
      const Sample = await load((Class) =>
        Class.on(moment, (sample) => {
          sample.label = `${sample.label.trim()}!`;
          sample.whole = Math.max(0, sample.whole);
        }),
      );
      const validate = moment !== "beforeSave";
      const sample = await Sample.create(sent({ label: ["a"], whole: "1.000" }), { validate });
      expect(messages(sample)).toEqual([
        "Label is invalid: it must be a single value",
        expect.stringContaining("point between the thousands"),
      ]);
      sample.label = "a";
      sample.whole = 1000;
      expect(await sample.save()).toBe(true);
    }
  });

  it.each(["afterNew", "beforeValidation", "beforeSave"])(
    "gives a nested record's error when its parent's %s throws over its value",
    async (moment) => {
      const { Ship } = await db.load({
        Ship() {
          this.accessibleProperties("name");
          this.nestedProperties("legs");
          this.on(moment, (ship) => void ship.legs[0].miles.toFixed());
        },
        Leg() {
          this.accessibleProperties("name", "miles");
        },
      });
      const ship = await Ship.create(sent({ name: "Ada", legs: [{ name: "a", miles: "far" }] }));
      expect([messages(ship), await Ship.count()]).toEqual([["Miles is not a number"], 0]);
    },
  );

  it("says that a required value is empty when a callback throws over its null", async () => {
    const { Ship } = await db.load({
      Ship() {
        this.accessibleProperties("name");
        this.on("beforeValidation", (ship) => void ship.name.trim());
      },
    });
    expect(messages(await Ship.create(sent({ name: undefined })))).toEqual(["Name can't be empty"]);
  });
});
