import { beforeAll, describe, expect, it } from "vitest";
import { Model } from "../../framework/index.ts";
import { messages, onEachDatabase, sent } from "./harbour.ts";

const STALE = expect.stringContaining("Someone else has changed");

onEachDatabase((db) => {
  beforeAll(async () => {
    await db.knex.schema.alterTable("ships", (table) => table.integer("lockVersion"));
    await db.knex.schema.alterTable("flags", (table) => table.integer("legId"));
    for (const name of ["stops", "calls"]) {
      await db.knex.schema.createTable(name, (table) => {
        table.increments("id");
        table.integer("shipId").notNullable();
        table.string("name", 5).notNullable();
        table.integer("position").notNullable();
        table.check("?? > 0", ["position"]);
        table.integer("lockVersion");
        table.datetime("deletedAt");
        if (name === "stops") table.unique(["shipId", "position"]);
      });
    }
  });

  describe("a version over nested records", () => {
    const include = ["port", "legs(flags)", "flag", "berths"];

    async function openForm() {
      const models = await db.load({
        Ship() {
          this.nestedProperties(["port", "flag", "berths"], { allowDelete: true });
          this.nestedProperties("legs", { allowDelete: true, sortProperty: "position" });
        },
        Leg: class extends Model {
          static init() {
            this.hasMany("flags");
            this.nestedProperties("flags");
            this.on("beforeSave", (leg) => {
              if (leg.shout) leg.name = leg.shout.toUpperCase();
            });
          }
        },
      });
      const ship = await models.Ship.create({
        name: "Ada",
        port: { name: "Oslo" },
        flag: { colour: "red" },
        legs: [{ name: "out", flags: [{ colour: "blue" }] }, { name: "back" }],
        berths: { ",1": {} },
      });
      const submit = async (data, options = {}) => {
        const found = await models.Ship.findByKey(ship.id, { include });
        await found.update({ lockVersion: ship.lockVersion, ...data }, options);
        return found;
      };
      const stored = async () => JSON.stringify(await models.Ship.findByKey(ship.id, { include }));
      return { ship, submit, stored };
    }

    const edits = {
      "a changed row": ({ legs }) => ({ legs: { [legs[0].id]: { name: "far" } } }),
      "an added row": () => ({ legs: [{ name: "more" }] }),
      "a deleted row": ({ legs }) => ({ legs: { [legs[0].id]: { _delete: true } } }),
      "sorted rows": ({ legs }) => ({
        legs: { [legs[0].id]: { position: 2 }, [legs[1].id]: { position: 1 } },
      }),
      "a hasOne": () => ({ flag: { colour: "green" } }),
      "a belongsTo": () => ({ port: { name: "Bergen" } }),
      "a grandchild": ({ legs: [leg] }) => ({
        legs: { [leg.id]: { flags: { [leg.flags[0].id]: { colour: "grey" } } } },
      }),
      "a tick": ({ id }) => ({ berths: { [`${id},2`]: { _delete: false } } }),
      "an untick": ({ id }) => ({ berths: { [`${id},1`]: { _delete: true } } }),
      "a row that its callback changes": ({ legs }) => ({ legs: { [legs[0].id]: { shout: "far" } } }),
    };

    it.each(Object.entries(edits))("rises once with %s, and refuses an older form", async (_, edit) => {
      const { ship, submit, stored } = await openForm();
      const first = await submit(edit(ship));
      expect([messages(first), first.lockVersion]).toEqual([[], 1]);
      const kept = await stored();
      expect(messages(await submit({ name: "Bea" }))).toEqual([STALE]);
      expect(await stored()).toBe(kept);
    });

    it.each(Object.entries(edits))("refuses %s from an older form", async (_, edit) => {
      const { ship, submit, stored } = await openForm();
      await submit({ name: "Bea" });
      const kept = await stored();
      const late = await submit(edit(ship));
      expect([messages(late), late.lockVersion]).toEqual([[STALE], 0]);
      expect(await stored()).toBe(kept);
    });

    it("writes no row of an older form without a transaction", async () => {
      const { ship, submit, stored } = await openForm();
      await submit({ name: "Bea" });
      const kept = await stored();
      expect(messages(await submit(edits["a changed row"](ship), { transaction: "none" }))).toEqual([STALE]);
      expect(await stored()).toBe(kept);
    });

    it("stays for an untouched or invalid form, and rises once when both change", async () => {
      const { ship, submit } = await openForm();
      const [leg] = ship.legs;
      expect((await submit({ legs: { [leg.id]: { name: "out" } } })).lockVersion).toBe(0);
      expect((await submit({ legs: { [leg.id]: { name: "" } } })).lockVersion).toBe(0);
      expect((await submit({ name: "Bea", legs: { [leg.id]: { name: "far" } } })).lockVersion).toBe(1);
    });

    it("lets one of two overlapping forms through", async () => {
      const { ship, submit } = await openForm();
      const row = (name) => ({ legs: { [ship.legs[0].id]: { name } } });
      const both = await Promise.all([submit(row("one")), submit({ name: "Bea", ...row("two") })]);
      expect(both.flatMap(messages)).toEqual([STALE]);
    });
  });

  describe.each([
    ["a unique index", "stops"],
    ["a uniqueness rule", "calls"],
  ])("positions under %s", (_, table) => {
    async function route() {
      const moves: unknown[] = [];
      const { Ship } = await db.load({
        Ship() {
          this.hasMany("steps");
          this.nestedProperties("steps", { allowDelete: true, sortProperty: "position" });
        },
        Step() {
          this.table(table);
          this.accessibleProperties("name", "position");
          if (table === "calls") this.validatesUniquenessOf("position", { scope: "shipId" });
          this.on("afterUpdate", (step) => {
            if (step.hasChanged("position")) moves.push([step.changedFrom("position"), step.position]);
          });
        },
      });
      const ship = await Ship.create({ name: "Ada", steps: ["a", "b", "c"].map((name) => ({ name })) });
      const [a, b, c] = ship.steps.map(({ id }) => id);
      const stored = async () =>
        (await Ship.findByKey(ship.id, { include: "steps" })).steps.map((step) => step.position + step.name);
      return { ship, a, b, c, stored, moves };
    }
    const at = (position) => ({ position: String(position) });

    it.each(["commit", "none"])("swap, with the transaction mode %s", async (transaction) => {
      const { ship, a, b, stored, moves } = await route();
      await ship.update(sent({ steps: { [a]: at(2), [b]: at(1) } }), { transaction });
      expect([messages(ship), await stored()]).toEqual([[], ["1b", "2a", "3c"]]);
      expect(moves).toEqual([
        [2, 1],
        [1, 2],
      ]);
      expect(ship.steps.map(({ lockVersion }) => lockVersion)).toEqual([1, 1, 0]);
    });

    it("shift to make way for a new first row", async () => {
      const { ship, a, b, c, stored } = await route();
      const steps = { "new-1": { name: "z", ...at(1) }, [a]: at(2), [b]: at(3), [c]: at(4) };
      await ship.update(sent({ steps }));
      expect(await stored()).toEqual(["1z", "2a", "3b", "4c"]);
    });

    it("may be as high as the column allows, and are an error on the row beyond that", async () => {
      const { ship, a, b, c, stored } = await route();
      await ship.update(sent({ steps: { [a]: at("9".repeat(20)), [b]: at(1) } }));
      expect(messages(ship)).toEqual([expect.stringContaining("Position is out of range")]);
      const highest = 2 ** 31 - 1;
      await ship.update(sent({ steps: { [a]: at(highest), [b]: at(1) } }));
      expect(await stored()).toEqual(["1b", "3c", `${highest}a`]);
      // No spare position is left past the end.
      await ship.update(sent({ steps: { [b]: at(3), [c]: at(1) } }));
      expect(messages(ship)).toEqual([expect.stringContaining("Position is out of range")]);
      expect(await stored()).toEqual(["1b", "3c", `${highest}a`]);
    });

    it("take the place of a soft-deleted row", async () => {
      const { ship, a, b, c, stored } = await route();
      await ship.update(sent({ steps: { [a]: { _delete: "1" }, [b]: at(1), [c]: at(2) } }));
      await ship.update(sent({ steps: [{ name: "d" }, { name: "e" }] }));
      expect(await stored()).toEqual(["1b", "2c", "3d", "4e"]);
    });

    it.each(["commit", "none"])("stay when two rows want one place, with %s", async (transaction) => {
      const { ship, a, b, c, stored } = await route();
      await ship.update(sent({ steps: { [a]: at(2), [b]: at(1), [c]: at(1) } }), { transaction });
      expect(messages(ship)).toContain("Position has already been taken");
      expect(await stored()).toEqual(["1a", "2b", "3c"]);
      await ship.update(sent({ steps: { [c]: at(3) } }));
      expect(await stored()).toEqual(["1b", "2a", "3c"]);
    });
  });
});
