import { describe, expect, it } from "vitest";
import {
  and,
  between,
  contains,
  gt,
  gte,
  like,
  Model,
  lt,
  not,
  oneOf,
  or,
  sql,
  startsWith,
} from "../../framework/index.ts";
import { code, names, onEachDatabase, seedFleet, sent } from "./harbour.ts";

onEachDatabase((db) => {
  async function fleet(...options) {
    const models = await db.load(...options);
    return { ...models, ...(await seedFleet(models)) };
  }

  describe("where", () => {
    it("takes values, operators and combinations", async () => {
      const { Ship } = await fleet();
      const cases = [
        [{ name: "Ada" }, "Ada"],
        [{ name: "ada" }, ""],
        [{ tonnage: null }, "Cat"],
        [{ tonnage: not(null) }, "Ada Bea"],
        [{ tonnage: not(10) }, "Bea"],
        [{ tonnage: " 10 " }, "Ada"],
        [{ tonnage: "abc" }, ""],
        [{ tonnage: 99999999999 }, ""],
        [{ tonnage: lt(99999999999) }, "Ada Bea"],
        [{ tonnage: gt(9.5) }, "Ada Bea"],
        [{ tonnage: gte(10.5) }, "Bea"],
        [{ tonnage: between(-1, 10) }, "Ada"],
        [{ tonnage: oneOf([25, null]) }, "Bea Cat"],
        [{ tonnage: oneOf([]) }, ""],
        [{ name: not(oneOf(["Ada"])) }, "Bea Cat"],
        [{ name: like("_A%") }, "Cat"],
        [{ name: like("a\\") }, ""],
        [{ name: contains("%") }, ""],
        [{ name: startsWith("b") }, "Bea"],
        [{ name: "a\0" }, ""],
        [or({ name: "Cat" }, and({ tonnage: gt(10) }, { name: "Bea" })), "Bea Cat"],
        [not({ name: "Ada" }), "Bea Cat"],
        [or(), ""],
        [{}, "Ada Bea Cat"],
        [{ "port.name": "Oslo" }, "Ada Bea"],
        [or({ "legs.sailor.name": "Ola" }, { "legs.miles": 20 }), "Ada Cat"],
      ];
      for (const [where, expected] of cases) {
        expect(names(await Ship.findAll({ where, order: "name" })).join(" "), JSON.stringify(where)).toBe(
          expected,
        );
      }
    });

    it("takes a template over property names, and binds its values by column type", async () => {
      const { Ship, Leg } = await fleet();
      await Ship.create({ name: "O'Hara?", active: true, tonnage: -3 });
      const cases = [
        [sql`tonnage > ${"10"} AND name LIKE ${"b%"}`, "Bea"],
        [sql`(tonnage !< 25 OR tonnage = -3) AND hullNumber IS NULL`, "Bea O'Hara?"],
        [sql`tonnage !> 10 and name != 'O''Hara?'`, "Ada"],
        [sql`name NOT IN ('Ada', ${"Bea"}) AND name NOT LIKE 'c%'`, "O'Hara?"],
        [sql`tonnage BETWEEN 10 AND ${20} -- a comment`, "Ada"],
        [sql`active = 1`, "O'Hara?"],
        [sql`ships.tonnage + seats = ${15}`, "Ada"],
        [sql`lower(name) = ${"cat"} or ${sql`tonnage = ${25}`}`, "Bea Cat"],
        [sql`tonnage = ${null}`, ""],
        [sql`name = ${"x' OR '1'='1"}`, ""],
        [sql`exists (select 1 from legs where legs.shipId = ships.id and miles > ${30})`, "Ada"],
      ];
      for (const [where, expected] of cases)
        expect(names(await Ship.findAll({ where, order: "name" })).join(" ")).toBe(expected);
      // A bare name is the model's own, and then an included one's.
      expect(
        names(
          await Leg.findAll({
            include: "ship",
            where: sql`tonnage = 10 and name = 'out' and ships.name = 'Ada'`,
          }),
        ),
      ).toEqual(["out"]);
    });

    it("refuses text, missing values, and request data in place of a value", async () => {
      const { Ship } = await db.load();
      for (const where of ["id = 1", sent({ name: "Ada" }), [1], null]) {
        await expect(Ship.findAll({ where })).rejects.toEqual(code("IncorrectArguments"));
      }
      for (const value of [
        undefined,
        { gt: 1 },
        sent({ a: "1" }),
        ["a"],
        not(sent({})),
        gt(undefined),
        oneOf([["a"]]),
      ]) {
        await expect(Ship.findAll({ where: { name: value } })).rejects.toMatchObject({
          code: "Wheels.InvalidArgumentValue",
          status: 400,
        });
        await expect(Ship.findAll({ where: sql`name = ${value}` })).rejects.toEqual(
          code("InvalidArgumentValue"),
        );
      }
      await expect(Ship.findAll({ where: { tonnage: gt("1,5") } })).rejects.toThrow("without commas");
      await expect(Ship.findAll({ order: "name; drop table ships" })).rejects.toEqual(
        code("IncorrectArguments"),
      );
      await expect(Ship.findAll({ where: sql`id = 1) or (1 = 1` })).rejects.toThrow("parentheses");
      expect(() => sql`name = '${"Ada"}'`).toThrow("not closed");
      expect(() => sql(["1 = 1"])).toThrow("as a function");
    });
  });

  it("orders with nulls first, by several properties, by a template, or at random", async () => {
    const { Ship } = await fleet();
    const order = async (by) => names(await Ship.findAll({ order: by })).join(" ");
    expect(await order("tonnage")).toBe("Cat Ada Bea");
    expect(await order("tonnage DESC")).toBe("Bea Ada Cat");
    expect(await order(["port.name desc", "name DESC"])).toBe("Bea Ada Cat");
    expect(await order(sql`abs(tonnage - ${24}) DESC, name`)).toBe("Ada Bea Cat");
    const shuffles = new Set();
    for (let turn = 0; turn < 25; turn++) shuffles.add(await order("random"));
    expect(shuffles.size).toBeGreaterThan(1);
  });

  it("leaves out what is not selected, and can still save such a record", async () => {
    const { Ship, ada } = await fleet();
    const ship = await Ship.findByKey(ada.id, { select: ["tonnage", "legs.miles"], include: "legs" });
    expect(ship.toJSON()).toEqual({ tonnage: 10, legs: [{ miles: 5 }, { miles: 50 }] });
    expect(await ship.update({ tonnage: 11 })).toBe(true);
    expect(await Ship.findByKey(ship.key())).toMatchObject({ name: "Ada", tonnage: 11 });
  });

  it("gives distinct values, and at most maxRows", async () => {
    const { Ship, oslo } = await fleet();
    expect(await Ship.findAll({ select: "portId", distinct: true, order: "portId" })).toEqual([
      { portId: null },
      { portId: oslo.id },
    ]);
    await expect(Ship.findAll({ select: "portId", distinct: true, order: "name" })).rejects.toThrow(
      "cannot be ordered by `name`",
    );
    expect(await Ship.findAll({ maxRows: 0 })).toEqual([]);
    expect(
      names(await Ship.findAll({ maxRows: 2, order: "name", include: "legs", returnAs: "query" })),
    ).toEqual(["Ada", "Ada"]);
    expect(names(await Ship.findAll({ maxRows: 2, order: "legs.miles DESC" }))).toEqual(["Ada", "Cat"]);
  });

  it("gives flat rows, with the model's name before a name that is taken", async () => {
    const { Ship, Leg, ada, out } = await fleet();
    const rows = await Ship.findAll({ include: "legs", order: ["name", "miles"], returnAs: "query" });
    expect(rows.map((row) => [row.name, row.legName, row.miles])).toEqual([
      ["Ada", "out", 5],
      ["Ada", "back", 50],
      ["Bea", null, null],
      ["Cat", "drift", 20],
    ]);
    expect(rows[0]).toMatchObject({ id: ada.id, legId: out.id, shipId: ada.id });
    expect(Object.getPrototypeOf(rows[0])).toBe(Object.prototype);
    // `shipId` is the leg's own, so the ship's `id` is dropped.
    const [row] = await Leg.findByKey(out.id, { include: "ship", returnAs: "query" });
    expect(Object.keys(row).filter((name) => /id$/i.test(name))).toEqual([
      "id",
      "shipId",
      "sailorId",
      "portId",
    ]);
  });

  it("finds one record with all its children, or null, or fails with 404", async () => {
    const { Ship, ada } = await fleet({
      Ship() {
        this.hasMany("stages", { modelName: "leg", joinType: "inner" });
      },
    });
    expect(names((await Ship.findOne({ include: "stages", order: "name" })).stages)).toEqual(["out", "back"]);
    expect(await Ship.findOne({ include: "legs", order: "name", returnAs: "query" })).toHaveLength(2);
    expect(await Ship.findOne({ where: { name: "Nope" } })).toBeNull();
    expect(await Ship.findOne({ where: { name: "Nope" }, returnAs: "query" })).toEqual([]);
    expect(await Ship.findByKeyOrFail(String(ada.id))).toEqual(ada);
    for (const key of ["", null, undefined, "abc", 0, "99999999999999999999"]) {
      expect([
        await Ship.findByKey(key),
        await Ship.exists({ key }),
        await Ship.updateByKey(key, { tonnage: 1 }),
        await Ship.deleteByKey(key),
      ]).toEqual([null, false, false, false]);
      await expect(Ship.findByKeyOrFail(key)).rejects.toMatchObject({
        code: "Wheels.RecordNotFound",
        status: 404,
      });
    }
    await expect(Ship.findOneOrFail({ where: { id: 0 } })).rejects.toEqual(code("RecordNotFound"));
  });

  it("says whether a record exists", async () => {
    const { Ship, Dock, ada } = await fleet();
    expect([
      await Ship.exists(),
      await Dock.exists(),
      await Ship.exists({ key: ada.id }),
      await Ship.exists({ where: { name: "x" } }),
    ]).toEqual([true, false, true, false]);
    await expect(Ship.exists({ key: 1, where: {} })).rejects.toEqual(code("IncorrectArguments"));
  });

  it("finds the first, the last and the keys", async () => {
    const { Ship, ada, bea, cat } = await fleet();
    expect(
      names([
        await Ship.findFirst(),
        await Ship.findLastOne(),
        await Ship.findLastOne({ property: "tonnage" }),
      ]),
    ).toEqual(["Ada", "Cat", "Bea"]);
    expect(await Ship.findAllKeys({ order: "name DESC" })).toEqual([cat.id, bea.id, ada.id]);
  });

  it("has dynamic finders for any number of properties, and never splits a value", async () => {
    const { Ship, oslo } = await fleet();
    await Ship.create({ name: "A,B" });
    expect((await Ship.findOneByName("A,B")).name).toBe("A,B");
    expect(names(await Ship.findAllByPortId(oslo.id, { where: { tonnage: gt(10) } }))).toEqual(["Bea"]);
    expect(names(await Ship.findAllByPortIdAndSeatsAndName([oslo.id, 5, "Ada"]))).toEqual(["Ada"]);
    expect(await Ship.findOneByHullNumber(null)).toBeNull();
    await expect(Ship.findOneByNameAndSeats("Ada,5")).rejects.toThrow("takes 2 values");
  });

  it("finds or creates, matching on that property alone", async () => {
    const { Ship, Port, ada } = await fleet();
    expect(await Ship.findOrCreateByName("Ada", { tonnage: 1 })).toEqual(ada);
    expect(await Ship.findOrCreateByName("Dag", { tonnage: 1 })).toMatchObject({
      id: expect.any(Number),
      name: "Dag",
      tonnage: 1,
    });
    expect((await Ship.findOrCreateByName("Eva", {}, { save: false })).isNew()).toBe(true);
    const racers = await Promise.all([1, 2, 3].map(() => Port.findOrCreateByName("Bergen")));
    expect(new Set(racers.map(({ id }) => id))).toEqual(new Set([expect.any(Number)]));
  });

  it("walks in batches by key, undisturbed by deletes on the way", async () => {
    const { Berth, request } = await db.load();
    const keys = [1, 2, 3].flatMap((shipId) => [1, 2, 3].map((dockId) => ({ shipId, dockId })));
    await db.knex("berths").insert(keys.toReversed());
    const seen: object[] = [];
    const statements = await db.statements(() =>
      request(async () => {
        for await (const berth of Berth.findEach({ batchSize: 4, select: "note" }))
          seen.push([berth.key(), await berth.delete()]);
      }),
    );
    expect(seen).toEqual(keys.map(({ shipId, dockId }) => [`${shipId},${dockId}`, true]));
    expect(statements.filter((text) => text.startsWith("select"))).toEqual(
      Array(3).fill(expect.stringContaining("limit 4")),
    );
  });

  describe("statistics", () => {
    it("leave nulls out, keep fractions, and are null without rows", async () => {
      const { Ship } = await fleet();
      await Ship.create({ name: "Dag", tonnage: 10 });
      const all = (options) =>
        Promise.all(["sum", "average", "minimum", "maximum"].map((name) => Ship[name]("tonnage", options)));
      expect(await all({})).toEqual([45, 15, 10, 25]);
      expect([
        await Ship.sum("tonnage", { distinct: true }),
        await Ship.average("tonnage", { distinct: true }),
      ]).toEqual([35, 17.5]);
      expect(await all({ where: { id: 0 } })).toEqual([null, null, null, null]);
      expect(await all({ where: { id: 0 }, ifNull: 0 })).toEqual([0, 0, 0, 0]);
      expect([await Ship.count(), await Ship.count({ where: { id: 0 } })]).toEqual([4, 0]);
      await expect(Ship.sum("name")).rejects.toThrow("not a number");
    });

    it("count records once, by their whole key, but sum a value once for each child", async () => {
      const { Ship, Berth, Fee } = await fleet();
      expect(await Ship.count({ include: "legs", where: { "legs.miles": gt(0) } })).toBe(2);
      expect(await Ship.count({ include: "port" })).toBe(2);
      expect(await Ship.sum("tonnage", { include: "legs" })).toBe(45);
      for (const dockId of [1, 2]) await Berth.create({ shipId: 1, dockId });
      for (const berthDockId of [1, 1, 2]) await Fee.create({ berthShipId: 1, berthDockId, amount: "0.10" });
      expect(await Berth.count({ include: "fees", where: { "fees.amount": gt(0) } })).toBe(2);
      expect([await Fee.sum("amount"), await Fee.maximum("amount")]).toEqual(["0.30", "0.10"]);
    });

    it("give a row for each group", async () => {
      const { Ship, oslo } = await fleet();
      expect(await Ship.sum("tonnage", { group: "portId", ifNull: 0 })).toEqual([
        { portId: null, sum: 0 },
        { portId: oslo.id, sum: 35 },
      ]);
      expect(await Ship.count({ group: "portId", where: { "legs.miles": gt(0) } })).toEqual([
        { portId: null, count: 1 },
        { portId: oslo.id, count: 1 },
      ]);
    });
  });

  it("follows the application's argument defaults, under a call's own", async () => {
    const argumentDefaults = {
      findAll: { order: "name DESC", perPage: 2 },
      belongsTo: { joinType: "outer" },
      validatesPresenceOf: { message: "[property]?" },
    };
    const { Ship, Dock } = await fleet(
      {
        Dock() {
          this.validatesPresenceOf("name");
        },
      },
      { argumentDefaults },
    );
    expect(names(await Ship.findAll({ page: 1, include: "port" }))).toEqual(["Cat", "Bea"]);
    expect(names(await Ship.findAll({ page: 1, perPage: 1, order: "name" }))).toEqual(["Ada"]);
    expect((await Dock.create()).errorsOn("name")[0].message).toBe("Name?");
  });

  it("walks on past the records that Objection's afterFind leaves out", async () => {
    class Choosy extends Model {
      static afterFind({ result }) {
        return result.filter(({ name }) => !"bcd".includes(name));
      }
    }
    const { Dock } = await db.load({ Dock: Choosy });
    for (const name of "abcde") await Dock.create({ name });
    const walked: unknown[] = [];
    for await (const dock of Dock.findEach({ batchSize: 2 })) walked.push(dock);
    expect(names(walked)).toEqual(["a", "e"]);
  });
});
