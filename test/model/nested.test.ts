import { expect, it } from "vitest";
import { formKey, isMarkedForDeletion } from "../../framework/model/form-binding.ts";
import { code, messages, names, onEachDatabase, seedFleet, sent } from "./harbour.ts";

onEachDatabase((db) => {
  const load = (options = {}, more = {}) =>
    db.load({
      Ship() {
        this.accessibleProperties("name");
        this.nestedProperties(["legs", "flag", "berths"], { allowDelete: true });
        this.nestedProperties("legs", { allowDelete: true, ...options });
      },
      Leg() {
        this.accessibleProperties("name", "miles", "position", "shipId");
        this.validatesPresenceOf("shipId", { unless: (leg) => leg.name === "loose" });
        this.validatesUniquenessOf("name", { scope: "shipId" });
      },
      Flag() {
        this.accessibleProperties("colour");
      },
      ...more,
    });

  it("creates children with the parent, from a list, a map or records", async () => {
    const { Ship, Leg } = await load();
    expect(Ship.new()).toEqual({ legs: [], flag: null, berths: [] });
    const forms = [
      [{ name: "a" }, { name: "b", shipId: "0" }],
      { 0: { name: "a" }, 1: { name: "b" } },
      { "new-0": { name: "a" }, "new-1": { name: "b" } },
    ];
    for (const data of [
      ...forms.map((legs) => sent({ name: "Ada", legs, flag: { colour: "red" } })),
      { name: "Ada", legs: [Leg.new({ name: "a" }), { name: "b" }], flag: { colour: "red" } },
    ]) {
      const ship = Ship.new(data);
      expect([await ship.valid(), await ship.save()]).toEqual([true, true]);
      const found = await Ship.findByKey(ship.id, { include: ["legs", "flag"] });
      expect([names(found.legs), found.flag.colour, found.legs]).toEqual([["a", "b"], "red", ship.legs]);
    }
  });

  it("adds to, edits and prunes the children in one update, loading them if need be", async () => {
    const models = await load();
    const { ada, out, back, red } = await seedFleet(models);
    const legs = {
      [formKey(out, 0)]: { miles: "6" },
      [back.id]: { _delete: "1" },
      "new-2": { name: "on" },
      "new-3": { name: "never", _delete: "true" },
    };
    const ship = await models.Ship.findByKey(ada.id);
    expect(() => ship.setProperties(sent({ legs }))).toThrow(code("AssociationNotIncluded"));
    expect(await ship.update(sent({ legs, flag: { colour: "blue" } }))).toBe(true);
    expect([names(ship.legs), await ada.findLegs({ select: ["name", "miles"], order: "id" })]).toEqual([
      ["out", "on"],
      [
        { name: "out", miles: 6 },
        { name: "on", miles: null },
      ],
    ]);
    expect(await ada.findFlag()).toMatchObject({ id: red.id, colour: "blue" });
    expect([
      await ship.update({ legs: [{ id: out.id, miles: 7 }], flag: { _delete: true } }),
      ship.legs[0].miles,
      ship.flag,
      await ada.hasFlag(),
    ]).toEqual([true, 7, null, false]);
  });

  it("rolls all back when one child fails, and keeps each error and all that was typed", async () => {
    const { Ship, Leg } = await load();
    const ship = await Ship.create(
      sent({ name: "Ada", legs: [{ name: "a" }, { name: "a" }, { name: "c", miles: "x" }] }),
    );
    expect([ship.hasErrors(), ship.allErrors(), messages(ship)]).toEqual([
      true,
      [],
      ["Name has already been taken", "Miles is not a number"],
    ]);
    expect([
      ship.isNew(),
      ship.legs.map((leg) => ({ ...leg })),
      await Ship.count(),
      await Leg.count(),
    ]).toEqual([true, [{ name: "a" }, { name: "a" }, { name: "c", miles: "x" }], 0, 0]);
    expect(messages(await Ship.create(sent({ legs: [{ miles: "x", name: "a" }] })))).toEqual([
      "Name can't be empty",
      "Miles is not a number",
    ]);
  });

  it("keeps a child that was to be deleted, still marked, when the save fails", async () => {
    const models = await load();
    const { ada, out, back } = await seedFleet(models);
    const ship = await models.Ship.findByKey(ada.id);
    expect(await ship.update(sent({ legs: { [out.id]: { _delete: "1" }, [back.id]: { name: "" } } }))).toBe(
      false,
    );
    expect([ship.legs.map(isMarkedForDeletion), await ada.legCount()]).toEqual([[true, false], 2]);
  });

  it("refuses a key of another parent's child", async () => {
    const models = await load();
    const { ada, drift, cat } = await seedFleet(models);
    for (const legs of [{ [drift.id]: { name: "stolen" } }, [{ id: String(drift.id), name: "stolen" }]]) {
      const ship = await models.Ship.findByKey(ada.id);
      expect([await ship.update(sent({ legs })), ship.hasErrors("legs")]).toEqual([false, true]);
    }
    await models.Ship.updateByKey(ada.id, sent({ legs: { [drift.id]: { _delete: "1" } } }));
    expect(await cat.findLegs()).toEqual([drift]);
  });

  it("follows allowDelete, rejectIfBlank, sortProperty and autoSave", async () => {
    const { Ship } = await load({ allowDelete: false, rejectIfBlank: "name", sortProperty: "position" });
    const ship = await Ship.create(
      sent({
        name: "Ada",
        legs: [
          { name: "c" },
          { name: "b", position: "2" },
          { name: " ", miles: "1" },
          { name: "a", position: "1" },
        ],
      }),
    );
    await ship.update(sent({ legs: { [ship.legs[0].id]: { _delete: "1" } } }));
    const { legs } = await Ship.findByKey(ship.id, { include: "legs" });
    expect(legs.map((leg) => leg.position + leg.name)).toEqual(["1a", "2b", "3c"]);

    const manual = await (await load({ autoSave: false })).Ship.create({ name: "Bea", legs: [{}] });
    expect([manual.isNew(), manual.legs[0].isNew()]).toEqual([false, true]);
  });

  it("ticks and unticks join rows by their composite key", async () => {
    const { Ship, Berth } = await load();
    const ship = await Ship.create(
      sent({
        name: "Ada",
        berths: { ",1": { _delete: "0" }, ",2": { _delete: "1" }, ",3": { _delete: "0" } },
      }),
    );
    const { id } = ship;
    expect(
      await Ship.updateByKey(
        id,
        sent({
          berths: {
            [`${id},1`]: { _delete: "1" },
            [`${id},2`]: { _delete: "0" },
            [`${id},3`]: { _delete: "0" },
          },
        }),
      ),
    ).toBe(true);
    expect(await Ship.updateByKey(id, sent({ berths: { [`${id + 1},4`]: { _delete: "0" } } }))).toBe(false);
    expect(await Berth.findAllKeys({ order: "dockId" })).toEqual([`${id},2`, `${id},3`]);
  });

  it("nests several levels, and upwards", async () => {
    const { Port } = await load(
      {},
      {
        Port() {
          this.nestedProperties("ships");
        },
      },
    );
    const port = await Port.create({ name: "Oslo", ships: [{ name: "Ada", legs: [{ name: "a" }] }] });
    const [ship] = port.ships;
    expect(
      await Port.updateByKey(
        port.id,
        sent({ ships: { [ship.id]: { legs: { [ship.legs[0].id]: { name: "b" } } } } }),
      ),
    ).toBe(true);
    expect(names(await ship.findLegs())).toEqual(["b"]);

    const { Leg } = await db.load({
      Leg() {
        this.nestedProperties("ship");
        this.validatesPresenceOf("shipId");
      },
    });
    const leg = await Leg.create({ name: "up", ship: { name: "Bea" } });
    expect((await leg.findShip()).name).toBe("Bea");
  });

  it("keeps a new foreign key, rather than linking the nested parent that was loaded", async () => {
    const models = await db.load({
      Ship() {
        this.nestedProperties("port");
      },
    });
    const { ada, oslo } = await seedFleet(models);
    const bergen = await models.Port.create({ name: "Bergen" });
    const ship = await models.Ship.findByKey(ada.id, { include: "port" });
    expect(await ship.update({ portId: bergen.id })).toBe(true);
    expect(await ship.update({ name: "Ida" })).toBe(true);
    expect([ship.port.name, (await models.Ship.findByKey(ada.id)).portId]).toEqual(["Bergen", bergen.id]);

    ship.port = oslo;
    await ship.save();
    expect(ship.portId).toBe(oslo.id);
    await ship.update({ portId: null });
    expect([ship.portId, ship.port]).toEqual([null, null]);
  });

  it("does not let a child's key in a request set a protected property", async () => {
    const { Ship, Berth } = await db.load({
      Ship() {
        this.nestedProperties("berths");
      },
      Berth() {
        this.accessibleProperties("note");
        this.protectedProperties("dockId");
      },
    });
    const ship = await Ship.create({ name: "Ada" });
    expect(await ship.update(sent({ berths: { [`${ship.id},5`]: { note: "Mine" } } }))).toBe(false);
    expect(await Berth.count()).toBe(0);
    expect(await Ship.updateByKey(ship.id, { berths: [{ dockId: 5 }] })).toBe(true);
    expect(await Berth.count()).toBe(1);
  });

  it("includes children in the order of their positions when a condition joins them", async () => {
    const { Ship } = await load({ sortProperty: "position" });
    const { legs } = await Ship.create({
      name: "Ada",
      legs: [
        { name: "a", miles: 1 },
        { name: "b", miles: 1 },
      ],
    });
    await legs[0].update({ position: 3 });
    expect(names((await Ship.findOne({ include: "legs", where: { "legs.miles": 1 } })).legs)).toEqual([
      "b",
      "a",
    ]);
  });

  it("does not take back a child that has moved, unless it is handed over again", async () => {
    const models = await load();
    const { ada, bea, drift } = await seedFleet(models);
    const ship = await models.Ship.findByKey(ada.id, { include: "legs" });
    const [out] = ship.legs;
    await out.update({ shipId: bea.id });
    ship.legs.push(drift);
    await ship.save();
    expect([names(ship.legs), await ship.legCount(), await bea.legCount()]).toEqual([
      ["back", "drift"],
      2,
      1,
    ]);
    await ship.update({ legs: [out] });
    expect([await ship.legCount(), await bea.legCount()]).toEqual([3, 0]);
  });

  it("brings back a soft-deleted join row when its box is ticked again", async () => {
    await db.knex.schema.createTable("moorings", (table) => {
      table.integer("shipId");
      table.integer("dockId");
      table.datetime("deletedAt");
      table.primary(["shipId", "dockId"]);
    });
    const { Ship } = await db.load({
      Mooring() {},
      Ship() {
        this.hasMany("moorings");
        this.nestedProperties("moorings", { allowDelete: true });
      },
    });
    const ship = await Ship.create({ name: "Ada" });
    for (const [_delete, count] of [
      ["0", 1],
      ["1", 0],
      ["0", 1],
    ]) {
      expect(await Ship.updateByKey(ship.id, sent({ moorings: { [`${ship.id},4`]: { _delete } } }))).toBe(
        true,
      );
      expect(await ship.mooringCount()).toBe(count);
    }
  });

  it("forgets a stranger's key once a single child is given again", async () => {
    const { Ship } = await db.load({
      Ship() {
        this.nestedProperties("flag");
      },
    });
    const ship = await Ship.create({ name: "Ada", flag: { colour: "red" } });
    expect(await ship.update({ flag: { id: ship.flag.id + 1, colour: "blue" } })).toBe(false);
    expect(await ship.update({ flag: { colour: "blue" } })).toBe(true);
  });
});
