import { EventEmitter, once } from "node:events";
import { setImmediate } from "node:timers/promises";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { transaction } from "../../framework/index.ts";
import { withSubscribers } from "../../framework/support/instrumentation.ts";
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
      await withSubscribers({ query: () => queueMicrotask(() => Object.assign(ship, late)) }, () =>
        ship.save(),
      );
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
    const legs = await transaction(() =>
      Promise.all(["out", "back"].map((name) => Leg.create({ name, ship }))),
    );
    expect([await Ship.count(), ...legs.map(({ shipId }) => shipId)]).toEqual([1, ship.id, ship.id]);
  });

  it("lets a transaction go ahead of a write that may be waiting for its locks", async () => {
    const { Dock } = await db.load();
    const dock = await Dock.create();
    const steps = new EventEmitter();
    const results = await Promise.all([
      once(steps, "locked").then(() => dock.update({ name: "outside" })),
      transaction(async () => {
        await dock.update({ name: "first" });
        steps.emit("locked");
        await setImmediate();
        return dock.update({ name: "inside" });
      }),
    ]);
    expect([results, names(await Dock.findAll())]).toEqual([[true, true], ["outside"]]);
  });

  describe.each([
    ["outside a transaction", (work) => work()],
    ["in a transaction", transaction],
  ])("%s", (_, run) => {
    const saveAll = (records) => run(() => Promise.all(records.map((record) => record.save())));

    it("saves a parent together with a child that it holds", async () => {
      const { Ship, Leg } = await db.load({
        Ship() {
          this.nestedProperties("legs");
        },
      });
      const ship = await Ship.create({ name: "Ada", legs: [{ name: "out" }] });
      const [leg] = ship.legs;
      [ship.name, leg.name] = ["Bea", "back"];
      expect(await run(() => Promise.all([ship.save(), setImmediate().then(() => leg.save())]))).toEqual([
        true,
        true,
      ]);
      expect(names([...(await Ship.findAll()), ...(await Leg.findAll())])).toEqual(["Bea", "back"]);
    });

    it("saves a record together with one whose callback writes it", async () => {
      const steps = new EventEmitter();
      const { Dock, Flag } = await db.load({
        Flag() {
          this.on("afterSave", async () => {
            steps.emit("written");
            await setImmediate();
            return dock.update({ name: "flagged" });
          });
        },
      });
      const dock = await Dock.create();
      const saves = () => [
        once(steps, "written").then(() => dock.update({ name: "flagged" })),
        Flag.new().save(),
      ];
      expect(await run(() => Promise.all(saves()))).toEqual([true, true]);
      expect([names(await Dock.findAll()), await Flag.count()]).toEqual([["flagged"], 1]);
    });

    it("saves children together that hold their parent, which holds them", async () => {
      const { Ship, Leg } = await db.load({
        Ship() {
          this.nestedProperties("legs");
        },
        Leg() {
          this.nestedProperties("ship");
        },
      });
      const ship = Ship.new({ name: "Ada", legs: [{ name: "a" }, { name: "b" }, { name: "c" }] });
      for (const leg of ship.legs) leg.ship = ship;
      for (const miles of [1, 2]) {
        for (const leg of ship.legs) leg.miles = miles;
        expect(await saveAll(ship.legs)).toEqual([true, true, true]);
        expect([
          await Ship.count(),
          await Leg.count({ where: { shipId: ship.id, miles } }),
          await Leg.count(),
        ]).toEqual([1, 3, 3]);
      }
    });
  });

  /** Only the timers that are set from here on stand still. */
  function stopTheClock() {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
  }

  it("waits for as long as the writes before it keep ending", async () => {
    function Dock() {
      this.on("beforeSave", () => void vi.advanceTimersByTime(6000));
    }
    const dock = (await db.load({ Dock })).Dock.new();
    stopTheClock();
    expect(await Promise.all([1, 2, 3, 4].map(() => dock.save()))).toEqual([true, true, true, true]);
  });

  it("gives up on a write that the one before it is waiting for", async () => {
    const steps = new EventEmitter();
    const settled = once(steps, "settled");
    function Dock() {
      this.on("beforeCreate", () => settled);
    }
    const dock = (await db.load({ Dock })).Dock.new();
    stopTheClock();
    const [first, late] = [dock.save(), dock.update({ name: "late" })];
    vi.advanceTimersByTime(10_000);
    await expect(late).rejects.toEqual(code("RecordBusy"));
    steps.emit("settled");
    expect([await first, dock.name, await dock.delete()]).toEqual([true, null, true]);
  });
});
