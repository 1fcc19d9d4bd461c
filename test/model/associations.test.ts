import { describe, expect, it } from "vitest";
import { gt, oneOf, sql } from "../../framework/index.ts";
import { code, messages, names, onEachDatabase, seedFleet, sent } from "./harbour.ts";

onEachDatabase((db) => {
  async function fleet(...options) {
    const models = await db.load(...options);
    return { ...models, ...(await seedFleet(models)) };
  }

  describe("include", () => {
    it("attaches lists, single records and nothing, and an inner join drops the parentless", async () => {
      const { Ship, Leg, oslo, red } = await fleet();
      const ships = await Ship.findAll({ include: ["port", "legs", "flag"], order: "name" });
      expect(ships.map((ship) => [ship.name, ship.port, names(ship.legs), ship.flag])).toEqual([
        ["Ada", oslo, ["out", "back"], red],
        ["Bea", oslo, [], null],
      ]);
      expect(ships[0].legs[0]).toBeInstanceOf(Leg);
      expect([ships[0].legs[0].isNew(), ships[0].hasChanged()]).toEqual([false, false]);
    });

    it.each(["name", ["name", "ships.name", "ships.legs.name"]])(
      "nests, and an inner join below an outer one keeps the parents (%s)",
      async (order) => {
        const { Port } = await fleet();
        await Port.create({ name: "Tromsø" });
        const ports = await Port.findAll({ include: "ships(legs(sailor),flag)", order });
        const outline = ports.map((port) =>
          port.ships.map((ship) => [ship.name, ship.flag?.colour, ship.legs.map((leg) => leg.sailor.name)]),
        );
        expect(outline).toEqual([
          [
            ["Ada", "red", ["Ola"]],
            ["Bea", undefined, []],
          ],
          [],
        ]);
      },
    );

    it("joins a table to itself, twice", async () => {
      const { Sailor } = await db.load();
      const ola = await Sailor.create({ name: "Ola" });
      const kari = await ola.createMate({ name: "Kari" });
      await kari.createMate({ name: "Per" });
      const found = await Sailor.findOne({
        include: ["captain(captain)", "mates"],
        where: { "captain.name": "Ola", "mates.name": "Per" },
      });
      expect([found.name, found.captain.name, found.captain.captain, names(found.mates)]).toEqual([
        "Kari",
        "Ola",
        null,
        ["Per"],
      ]);
    });

    it("joins without attaching, and on another property than the key", async () => {
      const { Ship, Dock } = await fleet({
        Dock() {
          this.belongsTo("ship", { foreignKey: "name", joinKey: "name" });
        },
      });
      const ships = await Ship.findAll({ include: "port", returnIncluded: false, order: "name" });
      expect([names(ships), "port" in ships[0]]).toEqual([["Ada", "Bea"], false]);
      const dock = await Dock.create({ name: "Bea" });
      expect([
        (await dock.findShip()).tonnage,
        (await Dock.findOne({ include: "ship" })).ship.tonnage,
      ]).toEqual([25, 25]);
    });

    it("takes three queries for two lists on 1,000 parents, and binds 100,000 keys", async () => {
      const { Ship } = await db.load();
      const ids = Array.from({ length: 1000 }, (_, at) => 5000 + at);
      await db.knex.batchInsert(
        "ships",
        ids.map((id) => ({ id, name: "s" })),
        250,
      );
      await db.knex.batchInsert(
        "legs",
        ids.flatMap((shipId) => [
          { shipId, name: "a" },
          { shipId, name: "b" },
        ]),
        250,
      );
      await db.knex.batchInsert(
        "berths",
        ids.map((shipId) => ({ shipId, dockId: 1 })),
        250,
      );
      const where = { id: oneOf(Array.from({ length: 100_000 }, (_, at) => at)) };
      let ships;
      expect(
        await db.statements(async () => (ships = await Ship.findAll({ where, include: ["legs", "berths"] }))),
      ).toHaveLength(3);
      expect(
        ships.filter((ship) => ship.legs.length === 2 && ship.berths[0].shipId === ship.id),
      ).toHaveLength(1000);
      expect(await Ship.updateAll({ where, properties: { tonnage: 1 } })).toBe(1000);
    });

    it("includes a list for 100,000 parents", async () => {
      const { Dock } = await db.load();
      const digits =
        "(select 0 as n union select 1 union select 2 union select 3 union select 4 union select 5 union select 6 union select 7 union select 8 union select 9)";
      await db.knex.raw(
        `insert into docks (name) select 'd' from ${["a", "b", "c", "d", "e"].map((alias) => `${digits} ${alias}`).join(", ")}`,
      );
      await (await Dock.findLastOne()).createBerth({ shipId: 1 });
      const docks = await Dock.findAll({ include: "berths", order: "id" });
      expect([docks.length, docks[0].berths.length, docks.at(-1).berths.length]).toEqual([100_000, 0, 1]);
    });
  });

  it("belongsTo finds and checks, also from an unsaved record", async () => {
    const { Ship, ada, cat, oslo } = await fleet();
    expect([await ada.findPort(), await ada.hasPort(), await cat.findPort(), await cat.hasPort()]).toEqual([
      oslo,
      true,
      null,
      false,
    ]);
    expect(await Ship.new({ portId: oslo.id }).findPort({ select: "name" })).toEqual({ name: "Oslo" });
  });

  it("hasOne finds, builds, sets, removes and deletes", async () => {
    const { Flag, ada, bea, red } = await fleet();
    expect([await ada.findFlag(), await ada.hasFlag(), await bea.hasFlag()]).toEqual([red, true, false]);
    expect(bea.newFlag({ colour: "blue", shipId: 0 })).toEqual({ colour: "blue", shipId: bea.id });
    const blue = await bea.createFlag({ colour: "blue" });
    expect(await ada.setFlag(blue)).toBe(true);
    expect([blue.shipId, await Flag.count({ where: { shipId: ada.id } })]).toEqual([bea.id, 2]);
    expect([await ada.removeFlag(), await ada.deleteFlag(), await ada.deleteFlag()]).toEqual([
      true,
      true,
      false,
    ]);
    expect(await Flag.findAll({ select: ["colour", "shipId"] })).toEqual([{ colour: "red", shipId: null }]);
  });

  it("hasMany finds, counts and builds, within its own children", async () => {
    const { Ship, ada, bea, registry } = await fleet({
      Leg() {
        this.accessibleProperties("name", "shipId");
      },
    });
    const [statement] = await db.statements(async () =>
      expect(names(await ada.findLegs({ where: { miles: gt(5) } }))).toEqual(["back"]),
    );
    expect(registry.includeFor(statement)).toEqual({ model: "Ship", include: "legs" });
    expect([
      (await ada.findOneLeg({ order: "name" })).name,
      await ada.legCount(),
      await ada.hasLegs(),
      await bea.hasLegs(),
    ]).toEqual(["back", 2, true, false]);
    expect(bea.newLeg().isNew()).toBe(true);
    expect((await bea.createLeg(sent({ name: "x", shipId: String(ada.id) }))).shipId).toBe(bea.id);

    await db.knex("legs").insert({ name: "orphan" });
    const unsaved = Ship.new();
    expect([
      await unsaved.findLegs(),
      await unsaved.legCount(),
      await unsaved.deleteAllLegs(),
      await unsaved.addLeg(1),
    ]).toEqual([[], 0, 0, false]);
  });

  it("hasMany adds, removes and deletes, but not another parent's child", async () => {
    const { Leg, ada, bea, cat, out, back, drift } = await fleet();
    expect([await ada.removeLeg(drift), await ada.deleteLeg(drift.id), await cat.legCount()]).toEqual([
      false,
      false,
      1,
    ]);
    expect([await bea.addLeg(drift.id), await ada.removeLeg(out), await ada.deleteLeg(back)]).toEqual([
      true,
      true,
      true,
    ]);
    expect(await Leg.findAll({ select: ["name", "shipId"], order: "name" })).toEqual([
      { name: "drift", shipId: bea.id },
      { name: "out", shipId: null },
    ]);
    await ada.addLeg(out);
    expect([await bea.removeAllLegs(), await ada.deleteAllLegs(), names(await Leg.findAll())]).toEqual([
      1,
      1,
      ["drift"],
    ]);
  });

  it("reaches the far side of a many-to-many association", async () => {
    const { Dock, ada, bea } = await fleet({
      Dock() {
        this.hasMany("moorings", { modelName: "berth", shortcut: "visitors", through: ["ship", "berths"] });
      },
    });
    const [east, west] = [await Dock.create({ name: "east" }), await Dock.create({ name: "west" })];
    for (const [ship, dock] of [
      [ada, east],
      [ada, west],
      [bea, west],
    ])
      await ship.createBerth({ dockId: dock.id });
    expect(await ada.findDocks({ order: "name DESC" })).toEqual([west, east]);
    expect(names(await west.findVisitors({ where: { tonnage: 25 } }))).toEqual(["Bea"]);
  });

  describe("dependent", () => {
    it.each([
      ["delete", 0, ["beforeDelete"]],
      ["deleteAll", 0, []],
      ["remove", 1, ["beforeUpdate"]],
      ["removeAll", 1, []],
    ])("%s", async (dependent, left, expected) => {
      const calls: string[] = [];
      const { Flag, bea } = await fleet({
        Ship() {
          this.hasMany("flags", { dependent });
          this.on("beforeDelete", () => void calls.push("ship"));
        },
        Flag() {
          for (const moment of ["beforeDelete", "beforeUpdate"])
            this.on(moment, () => void calls.push(moment));
        },
      });
      await bea.createFlag({ colour: "blue" });
      expect(await bea.delete()).toBe(true);
      expect([await Flag.count({ where: { colour: "blue" } }), await bea.flagCount(), calls]).toEqual([
        left,
        0,
        ["ship", ...expected],
      ]);
    });

    it("undoes everything when the parent cannot go, and purges soft-deleted children with it when told to", async () => {
      const { Flag, Leg, ada, out } = await fleet({
        Ship() {
          this.hasOne("flag", { dependent: "delete" });
          this.hasMany("legs", { dependent: "delete" });
        },
      });
      await out.delete();
      expect(await ada.delete()).toBe(false);
      expect([messages(ada), await Flag.count(), await ada.legCount()]).toEqual([
        ["This record cannot be deleted, as others depend on it"],
        1,
        1,
      ]);
      expect(await ada.delete({ softDelete: false })).toBe(true);
      expect(names(await Leg.findAll({ includeSoftDeletes: true }))).toEqual(["drift"]);
    });
  });

  it("measures each record once when a condition names its children without including them", async () => {
    const models = await db.load();
    const { oslo, bea } = await seedFleet(models);
    await bea.createLeg({ name: "home", miles: 2 });
    const where = { "legs.name": oneOf(["out", "back", "home"]) };
    expect(await models.Ship.sum("tonnage", { where })).toBe(35);
    expect(await models.Ship.average("tonnage", { where, group: "portId" })).toEqual([
      { portId: oslo.id, average: 17.5 },
    ]);
    expect(await models.Ship.sum("tonnage", { where, include: "legs" })).toBe(45);
  });

  it("says so when a foreign key was not selected, rather than finding no parent", async () => {
    const models = await db.load();
    const { ada } = await seedFleet(models);
    const ship = await models.Ship.findByKey(ada.id, { select: "name" });
    await expect(ship.findPort()).rejects.toEqual(code("KeyNotLoaded"));
    expect([await ship.legCount(), await models.Ship.new().findPort()]).toEqual([2, null]);
  });

  it("refuses a `where` that is undefined in a write of the children", async () => {
    const { ada } = await fleet();
    const unset = { where: undefined };
    for (const method of ["deleteAllLegs", "removeAllLegs", "deleteFlag", "removeFlag"])
      await expect(ada[method](unset)).rejects.toEqual(code("IncorrectArguments"));
    expect([await ada.legCount(unset), await ada.hasFlag()]).toEqual([2, true]);
  });

  it("makes no child for a parent that was loaded without its joinKey", async () => {
    const { Ship } = await fleet({
      Ship() {
        this.hasMany("pennants", { modelName: "flag", joinKey: "tonnage", foreignKey: "shipId" });
      },
    });
    const ship = await Ship.findOne({ select: "name" });
    await expect(ship.createPennant()).rejects.toEqual(code("KeyNotLoaded"));
    expect(() => ship.newPennant()).toThrow("`tonnage`");
  });

  it.skipIf(db.kind === "MySQL")("pages joined records by a template that places its nulls", async () => {
    const { Ship } = await fleet();
    const paged = async (order) =>
      names(await Ship.findAll({ where: { "legs.miles": gt(1) }, order, page: 1 }));
    expect(await paged(sql`tonnage desc nulls first`)).toEqual(["Cat", "Ada"]);
    expect(await paged(sql`tonnage nulls last`)).toEqual(["Ada", "Cat"]);
  });
});
