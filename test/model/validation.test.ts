import { describe, expect, it } from "vitest";
import { Model } from "../../framework/index.ts";
import { code, messages, onEachDatabase, sent } from "./harbour.ts";

onEachDatabase((db) => {
  /** The messages that each value gets, on a property that is no column. */
  async function verdicts(rule, options, values) {
    const { Dock } = await db.load({
      Dock() {
        this[rule]("hullCode", options);
      },
    });
    const results: string[] = [];
    for (const hullCode of values) {
      const dock = Dock.new({ hullCode });
      expect(await dock.valid()).toBe(!dock.hasErrors());
      results.push(messages(dock).join());
    }
    return results;
  }

  it.each([
    ["validatesPresenceOf", {}, [0, false, "a"], [undefined, null, "", " \t"], "can't be empty"],
    [
      "validatesLengthOf",
      { minimum: 2, maximum: 3 },
      ["ab", "😀😀😀"],
      ["a", "abcd", ""],
      "is the wrong length",
    ],
    [
      "validatesLengthOf",
      { within: [2, 4], exactly: 3, maximum: 0 },
      ["abc"],
      ["ab", "abcd"],
      "is the wrong length",
    ],
    ["validatesLengthOf", { maximum: 3, allowBlank: true }, ["", null], ["abcd"], "is the wrong length"],
    ["validatesFormatOf", { regEx: "b\\d" }, ["aB1c"], ["b", null], "is invalid"],
    [
      "validatesFormatOf",
      { regEx: /^a/g, type: "email" },
      ["a@b.no", "a@b.no"],
      ["b@b.no", "a@b"],
      "is invalid",
    ],
    ["validatesInclusionOf", { list: ["red", 2] }, ["RED", "2"], ["blue", ""], "is not included in the list"],
    ["validatesExclusionOf", { list: ["admin"] }, ["ola"], ["Admin"], "is reserved"],
    ["validatesNumericalityOf", {}, [1.5, "-2", " 3 ", 4n], ["a", "", NaN], "is not a number"],
    ["validatesNumericalityOf", { onlyInteger: true }, [1, "3.0"], [1.5], "is not a whole number"],
    ["validatesNumericalityOf", { greaterThan: 0 }, [1], [0], "must be greater than 0"],
    ["validatesNumericalityOf", { lessThanOrEqualTo: 3 }, ["3.0"], [4], "must be less than or equal to 3"],
    [
      "validatesNumericalityOf",
      { greaterThanOrEqualTo: "0.1" },
      ["0.10"],
      [0.09],
      "must be greater than or equal to 0.1",
    ],
    ["validatesNumericalityOf", { lessThan: 1 }, ["0.10"], [1], "must be less than 1"],
    ["validatesNumericalityOf", { odd: true }, [-1, 3], [2], "must be odd"],
    ["validatesNumericalityOf", { odd: true }, [], [1.5], "is not a whole number"],
    ["validatesNumericalityOf", { even: true, equalTo: 2 }, [2], [3], "must be even"],
    ["validatesNumericalityOf", { even: true, equalTo: 2 }, [], [4], "must be equal to 2"],
  ])("%s %j", async (rule, options, good, bad, message) => {
    expect(await verdicts(rule, options, [...good, ...bad])).toEqual([
      ...good.map(() => ""),
      ...bad.map(() => `Hull code ${message}`),
    ]);
  });

  it.each([
    ["creditcard", "4111 1111 1111 1111", "4111 1111 1111 1112"],
    ["date", "2024-02-29", "2023-02-29"],
    ["email", "o'brien+x@søn.example", "a b@example.com"],
    ["eurodate", "31/01/2024", "01/31/2024"],
    ["USdate", "01/31/2024", "31/01/2024"],
    ["guid", "0b0e4a3c-7c4e-4a55-9d7e-2f6f1c1d9a10", "0b0e4a3c"],
    ["UUID", "0B0E4A3C-7C4E-4A55-9D7E2F6F1C1D9A10", "nope"],
    ["ssn", "123-45-6789", "123-45-678"],
    ["social_security_number", "123456789", "x"],
    ["telephone", "+47 (22) 12-34-56", "call me"],
    ["time", "23:59", "24:00"],
    ["URL", "https://example.com/a?b", "javascript:alert(1)"],
    ["variableName", "_a1", "1a"],
    ["zipcode", "12345-6789", "1234"],
  ])("knows the format %s", async (type, good, bad) => {
    expect(await verdicts("validatesFormatOf", { type }, [good, bad])).toEqual(["", "Hull code is invalid"]);
  });

  it("refuses a rule that makes no sense when the models load", async () => {
    for (const options of [
      { type: "emial" },
      {},
      { type: "email", when: "always" },
      { type: "email", allowBlanks: true },
    ]) {
      await expect(
        db.load({
          Dock() {
            this.validatesFormatOf("name", options);
          },
        }),
      ).rejects.toEqual(code("IncorrectArguments"));
    }
    const { Dock } = await db.load();
    expect(() => Dock.validatesPresenceOf("name")).toThrow("outside a model's `init`");
  });

  it("takes an application's default for when a rule runs", async () => {
    const argumentDefaults = { validatesPresenceOf: { when: "onUpdate" } };
    const { Dock } = await db.load(
      {
        Dock() {
          this.validatesPresenceOf("name");
        },
      },
      { argumentDefaults },
    );
    const dock = await Dock.create();
    expect([dock.isNew(), await dock.save()]).toEqual([false, false]);
  });

  it("fills in messages from the options and the label", async () => {
    const message = "The [property] takes [minimum] to [maximum], see [[help]] [other]";
    expect(await verdicts("validatesLengthOf", { minimum: 2, maximum: 3, message }, ["a"])).toEqual([
      "The hull code takes 2 to 3, see [help] [other]",
    ]);
    const { Port } = await db.load({
      Port() {
        this.property("name", { label: "UN code" });
      },
    });
    expect(messages(await Port.create())).toEqual(["UN code can't be empty"]);
  });

  it("checks uniqueness against other rows, within a scope, deleted ones too", async () => {
    const { Leg, Ship, request } = await db.load({
      Leg() {
        this.validatesUniquenessOf("name", { scope: "shipId" });
      },
    });
    const ship = await Ship.create({ name: "Ada" });
    await request(async () => {
      const leg = await Leg.create({ name: "out" });
      expect([await leg.update({ miles: 1 }), messages(await ship.createLeg({ name: "out" }))]).toEqual([
        true,
        [],
      ]);
      await leg.delete();
      expect(messages(await Leg.create({ name: "out" }))).toEqual(["Name has already been taken"]);
    });
  });

  it("puts a failed confirmation on the confirmation, which a request may set", async () => {
    const { Dock } = await db.load({
      Dock() {
        this.validatesConfirmationOf("password");
        this.accessibleProperties("password");
      },
    });
    const errors = async (values) =>
      (await Dock.create(sent(values))).errorsOn("passwordConfirmation").map(({ message }) => message);
    expect([
      await errors({ password: "a", passwordConfirmation: "a" }),
      await errors({ password: "" }),
    ]).toEqual([[], []]);
    for (const passwordConfirmation of ["A", undefined])
      expect(await errors({ password: "a", passwordConfirmation })).toEqual([
        "Password should match confirmation",
      ]);
  });

  it("runs the rules that apply, in order, and clears old errors first", async () => {
    class Checked extends Model {
      static init() {
        this.validateOnCreate((dock) => dock.addErrorToBase("create"));
        this.validateOnUpdate("onUpdate");
        this.validatesPresenceOf(["a", "b"], {
          condition: (dock) => dock.strict,
          unless: (dock) => dock.excused,
        });
        this.validate(() => false);
        this.validate(async (dock) => dock.addErrorToBase("save"), { unless: (dock) => dock.excused });
      }
      onUpdate() {
        this.addErrorToBase("update");
      }
    }
    const { Dock } = await db.load({ Dock: Checked });
    const dock = Dock.new({ strict: true });
    await dock.valid();
    await dock.valid();
    expect(messages(dock)).toEqual(["A can't be empty", "B can't be empty", "save", "create"]);
    await dock.save({ validate: false });
    await dock.update({ excused: true });
    expect(messages(dock)).toEqual(["update"]);
  });

  describe("automatic validations", () => {
    const invalid = { tonnage: "x", hullNumber: "x".repeat(21) };

    it("come from the columns", async () => {
      const { Ship } = await db.load();
      expect(messages(await Ship.create(invalid))).toEqual([
        "Name can't be empty",
        "Tonnage is not a number",
        "Hull number is the wrong length: at most 20 characters fit",
      ]);
    });

    it("give way to a rule of the same kind", async () => {
      const { Ship } = await db.load({
        Ship() {
          this.validatesPresenceOf("name", { message: "one" });
          this.validatesNumericalityOf("tonnage", { message: "two" });
          this.validatesLengthOf("hullNumber", { maximum: 3, message: "three" });
        },
      });
      expect(messages(await Ship.create(invalid))).toEqual(["one", "two", "three"]);
    });

    it("can be turned off, but a value is still never cut to fit", async () => {
      const { Ship } = await db.load({
        Ship() {
          this.automaticValidations(false);
        },
      });
      const ship = Ship.new({ hullNumber: invalid.hullNumber });
      expect([await ship.valid(), await ship.save(), ship.hasErrors("hullNumber")]).toEqual([
        true,
        false,
        true,
      ]);
    });
  });

  it("looks errors up by both property and tag", async () => {
    const dock = (await db.load()).Dock.new();
    dock.addError("name", "plain");
    dock.addError("name", "tagged", "t");
    dock.addErrorToBase("base");
    dock.addErrorToBase("tagged base", "t");
    const texts = (errors) => errors.map(({ message }) => message).join();
    expect(
      [dock.errorsOn("name"), dock.errorsOn("name", "t"), dock.errorsOnBase(), dock.errorsOnBase("t")].map(
        texts,
      ),
    ).toEqual(["plain", "tagged", "base", "tagged base"]);
    expect([
      dock.errorCount(),
      dock.errorCount("name"),
      dock.errorCount(undefined, "t"),
      dock.hasErrors("id"),
      dock.hasErrors("name", "t"),
    ]).toEqual([4, 1, 1, false, true]);
    dock.clearErrors("name");
    expect(texts(dock.allErrors())).toBe("tagged,base,tagged base");
    dock.clearErrors();
    expect(dock.hasErrors()).toBe(false);
  });

  it("asks for a column's confirmation only when it changes", async () => {
    const { Dock } = await db.load({
      Dock() {
        this.validatesConfirmationOf("name");
      },
    });
    expect((await Dock.create({ name: "North" })).hasErrors()).toBe(true);
    await Dock.create({ name: "North", nameConfirmation: "North" });
    const dock = await Dock.findOne();
    expect(await dock.save()).toBe(true);
    expect(await dock.update({ name: "South" })).toBe(false);
    expect(await dock.update({ name: "North", nameConfirmation: "South" })).toBe(false);
  });

  it("checks uniqueness within a scope that was not selected", async () => {
    const { Flag } = await db.load({
      Flag() {
        this.validatesUniquenessOf("colour", { scope: "shipId" });
      },
    });
    await Flag.create({ shipId: 1, colour: "red" });
    await Flag.create({ shipId: 2, colour: "green" });
    const flag = await Flag.findByKey(await Flag.create({ shipId: 1, colour: "blue" }), { select: "colour" });
    expect([await flag.update({ colour: "red" }), await flag.update({ colour: "green" })]).toEqual([
      false,
      true,
    ]);
  });
});
