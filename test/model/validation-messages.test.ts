import { expect, it } from "vitest";
import { messages, onEachDatabase, sent } from "./harbour.ts";

onEachDatabase((db) => {
  async function withRule(rule, property, options = {}, settings = {}) {
    const { Ship } = await db.load(
      {
        Ship() {
          this[rule](property, options);
        },
      },
      settings,
    );
    return async (value) => messages(await Ship.create({ name: "Ada", [property]: value }));
  }

  it("names the option of validatesNumericalityOf that a value fails", async () => {
    const cases = [
      [{ greaterThanOrEqualTo: 0 }, -1, "must be greater than or equal to 0"],
      [{ greaterThan: "0.5" }, 0, "must be greater than 0.5"],
      [{ greaterThan: 0, lessThan: 10n }, 10, "must be less than 10"],
      [{ lessThanOrEqualTo: 9 }, 10, "must be less than or equal to 9"],
      [{ equalTo: 2 }, 3, "must be equal to 2"],
      [{ odd: true }, 2, "must be odd"],
      [{ even: true }, 3, "must be even"],
      [{ onlyInteger: true }, "1.5", "is not a whole number"],
      [{ greaterThan: 0 }, "x", "is not a number"],
      [{}, "1,000", "is not a number: write it without commas, and with a point before any decimals"],
      [{ greaterThan: 0, message: "[property] must be above [greaterThan]" }, 0, "must be above 0"],
    ] as const;
    for (const [options, value, message] of cases) {
      for (const [property, label] of Object.entries({ tonnage: "Tonnage", crew: "Crew" })) {
        const errorsFor = await withRule("validatesNumericalityOf", property, options);
        expect.soft(await errorsFor(value)).toEqual([`${label} ${message}`]);
      }
    }
  });

  it("leaves a number that is held as text in a form that code can read", async () => {
    const { Dock } = await db.load({
      Dock() {
        this.validatesNumericalityOf(["name", "depth"]);
      },
    });
    const dock = await Dock.create({ name: "００７", depth: "−1 200.5" });
    expect([messages(dock), dock.name, dock.depth]).toEqual([[], "007", "-1200.5"]);
  });

  it("calls a blank value empty, once, where the rule's own message would be untrue", async () => {
    const rules = [
      ["validatesUniquenessOf", {}],
      ["validatesUniquenessOf", { message: "[property] is in use" }],
      ["validatesExclusionOf", { list: ["admin"] }],
      ["validatesLengthOf", { maximum: 5 }],
    ];
    for (const [rule, options] of rules) {
      expect(await (await withRule(rule, "hullNumber", options))(" ")).toEqual([
        "Hull number can't be empty",
      ]);
      expect(await (await withRule(rule, "name", options))("")).toEqual(["Name can't be empty"]);
    }
    expect(await (await withRule("validatesUniquenessOf", "hullNumber", { allowBlank: true }))(null)).toEqual(
      [],
    );
    const { Dock } = await db.load({
      Dock() {
        this.validatesUniquenessOf("name");
        this.validatesPresenceOf("name", { message: "Name it" });
      },
    });
    expect(messages(await Dock.create())).toEqual(["Name it"]);
  });

  it("words what it finds by itself with the messages that the application has set", async () => {
    const argumentDefaults = {
      validatesPresenceOf: { message: "[property] mangler" },
      validatesLengthOf: { message: "[property] har over [maximum] tegn" },
      validatesNumericalityOf: { message: "[property] er ikke et tall" },
      validatesFormatOf: { message: "[property] er ugyldig" },
      validatesInclusionOf: { message: "[property] er ikke [list]" },
      validatesUniquenessOf: { message: "[property] er opptatt" },
    };
    const { Port, Sample, Berth } = await db.load({}, { argumentDefaults });
    const values = { label: "abcdef", whole: "x", day: "y", status: "z" };
    const expected = [
      "Day er ugyldig",
      "Label har over 5 tegn",
      "Status er ikke draft, live",
      "Whole er ikke et tall",
    ];
    await Port.create({ name: "Oslo" });
    for (const validate of [true, false]) {
      expect(messages(await Sample.create(values, { validate })).toSorted()).toEqual(expected);
      const posted = await Sample.create(sent(values), { validate, permit: Object.keys(values) });
      expect(messages(posted).toSorted()).toEqual(expected);
      expect(messages(await Port.create({ name: null }, { validate }))).toEqual(["Name mangler"]);
      expect(messages(await Port.create({ name: "Oslo" }, { validate }))).toEqual(["Name er opptatt"]);
    }
    expect(messages(await Berth.create({ shipId: 1 }))).toEqual(["Dock id mangler"]);
  });
});
