import { EventEmitter, once } from "node:events";
import { setImmediate } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { transaction } from "../../framework/index.ts";
import { openDatabases } from "../support/databases.ts";
import { code, messages, names, onEachDatabase } from "./harbour.ts";

onEachDatabase((db) => {
  it.each(["commit", "none"])("inserts one row for saves that overlap, in the mode %s", async (mode) => {
    const moments: string[] = [];
    const { Dock, Flag } = await db.load({
      Flag() {
        for (const moment of ["afterCreate", "afterUpdate"]) this.on(moment, () => moments.push(moment));
      },
    });
    const thrice = (record) => Promise.all([1, 2, 3].map(() => record.save({ transaction: mode })));
    expect(await thrice(Dock.new())).toEqual([true, true, true]);
    await transaction(() => thrice(Dock.new()));
    await thrice(Flag.new());
    expect([await Dock.count(), await Flag.count()]).toEqual([2, 1]);
    expect(moments).toEqual(["afterCreate", "afterUpdate", "afterUpdate"]);
  });

  it("makes updates, toggles, reloads and deletes in the order that they were called", async () => {
    const { Ship, Sailor } = await db.load();
    const ship = Ship.new({ name: "Ada", active: false });
    const results = await Promise.all([
      ship.save(),
      ship.update({ name: "" }),
      ship.update({ name: "Bea" }),
      ship.toggle("active"),
      ship.toggle("active"),
      ship.reload(),
    ]);
    expect(results).toEqual([true, false, true, true, true, undefined]);
    expect(await Ship.findAll()).toMatchObject([{ name: "Bea", active: false }]);

    const sailor = Sailor.new();
    const writes = [sailor.save(), sailor.update({ name: "A" }), sailor.update({ name: "B" })];
    expect(await Promise.all([...writes, sailor.delete(), sailor.delete()])).toEqual([
      true,
      true,
      true,
      true,
      false,
    ]);
    expect([sailor.lockVersion, await Sailor.count()]).toEqual([2, 0]);
  });

  it("goes on with the next write after one that throws", async () => {
    const { Dock } = await db.load({
      Dock() {
        this.on("afterSave", ({ name }) => name !== "bad" || Promise.reject(new Error("stop")));
      },
    });
    const dock = Dock.new();
    const results = await Promise.allSettled([dock.update({ name: "bad" }), dock.update({ name: "good" })]);
    expect(results.map(({ status }) => status)).toEqual(["rejected", "fulfilled"]);
    expect(names(await Dock.findAll())).toEqual(["good"]);
  });

  it("keeps what is assigned while the statement runs for the next save", async () => {
    const { Ship } = await db.load();
    const ship = Ship.new({ name: "Ada", tonnage: 1 });
    for (const late of [{ name: "Bea" }, { tonnage: 2 }, { tonnage: 3 }]) {
      const stop = db.databases.onQuery(() => queueMicrotask(() => Object.assign(ship, late)));
      await ship.save().finally(stop);
      expect([ship.changedProperties(), { ...ship }]).toMatchObject([Object.keys(late), late]);
    }
    await ship.save();
    expect(await Ship.findAll()).toMatchObject([{ name: "Bea", tonnage: 3 }]);
  });

  it("lets callbacks write their own record, whether or not they wait for that", async () => {
    const quietly = { callbacks: false };
    const unawaited: Promise<boolean>[] = [];
    const { Dock, Sailor } = await db.load({
      Dock() {
        this.on("beforeCreate", (dock) => void unawaited.push(dock.save(quietly)));
      },
      Sailor() {
        this.on("afterCreate", (sailor) =>
          Promise.all(["A", "B"].map((name) => sailor.update({ name }, quietly))),
        );
      },
    });
    const sailor = Sailor.new();
    expect(await Promise.all([sailor.save(), sailor.update({ name: "C" })])).toEqual([true, true]);
    expect([messages(sailor), await Sailor.findAll()]).toMatchObject([[], [{ name: "C", lockVersion: 3 }]]);
    await Dock.create();
    expect([await Promise.all(unawaited), await Dock.count()]).toEqual([[true], 1]);
  });

  it("inserts a new parent once for children that are saved together", async () => {
    const { Ship, Leg } = await db.load({
      Ship() {
        this.nestedProperties("flag");
      },
      Leg() {
        this.nestedProperties("ship");
      },
    });
    const ship = Ship.new({ name: "Ada" });
    const legs = await Promise.all(["out", "back"].map((name) => Leg.create({ name, ship })));
    expect([await Ship.count(), ...legs.map(({ shipId }) => shipId)]).toEqual([1, ship.id, ship.id]);
  });

  it("ends a wait between a transaction and a write outside it, and keeps the other", async () => {
    const databases = await openDatabases(db.url, { databaseTimeout: 1 });
    onTestFinished(() => databases.close());
    const { Dock } = await db.load({}, { databases });
    const dock = await Dock.create();
    const steps = new EventEmitter();
    const results = await Promise.allSettled([
      once(steps, "locked").then(() => dock.update({ name: "outside" })),
      transaction(async () => {
        await dock.update({ name: "first" });
        steps.emit("locked");
        await setImmediate();
        return dock.update({ name: "inside" });
      }),
    ]);
    const [failure, ...more] = results.filter((result) => result.status === "rejected");
    expect([failure?.reason.code, more]).toEqual([
      expect.stringMatching(/^Wheels\.(Record|Database)Busy$/),
      [],
    ]);
    expect(names(await Dock.findAll())).toEqual([failure === results[0] ? "inside" : "outside"]);
  });

  it("gives up on a write that the one before it is waiting for", async () => {
    const databases = await openDatabases(db.url, { databaseTimeout: 0.2 });
    onTestFinished(() => databases.close());
    const steps = new EventEmitter();
    function Dock() {
      this.on("beforeCreate", () => once(steps, "settled"));
    }
    const dock = (await db.load({ Dock }, { databases })).Dock.new();
    const first = dock.save();
    await expect(dock.update({ name: "late" })).rejects.toEqual(code("RecordBusy"));
    steps.emit("settled");
    expect([await first, dock.name, await dock.delete()]).toEqual([true, null, true]);
  });
});
