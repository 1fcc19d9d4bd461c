import { expect, it } from "vitest";
import { gt, pagination, setPagination } from "../../framework/index.ts";
import { code, names, onEachDatabase, seedFleet, sent } from "./harbour.ts";

onEachDatabase((db) => {
  const paged = (name, test) =>
    it(name, async () => {
      const models = await db.load();
      const fleet = await seedFleet(models);
      await models.request(() => test({ ...models, ...fleet }));
    });

  paged("gives a page and its totals, breaking ties by key", async ({ Ship }) => {
    expect(names(await Ship.findAll({ page: "2", perPage: 2, order: "seats" }))).toEqual(["Cat"]);
    expect(pagination()).toEqual({
      currentPage: 2,
      totalPages: 2,
      totalRecords: 3,
      perPage: 2,
      startRow: 3,
      endRow: 3,
    });
  });

  paged("counts base records, and never splits one's children", async ({ Ship }) => {
    const ships = await Ship.findAll({
      page: 1,
      include: "legs",
      where: { name: "Ada", "legs.miles": gt(0) },
    });
    expect(ships.map((ship) => names(ship.legs))).toEqual([["out", "back"]]);
    expect(pagination().totalRecords).toBe(1);
    expect(await Ship.findAll({ page: 1, perPage: 1, include: "legs", returnAs: "query" })).toHaveLength(2);
    expect(pagination().totalRecords).toBe(3);
  });

  paged("filters the children too, and orders by their columns", async ({ Ship }) => {
    const options = { perPage: 1, include: "legs", where: { "legs.miles": gt(10) }, order: "legs.miles" };
    expect(names(await Ship.findAll({ ...options, page: 1 }))).toEqual(["Cat"]);
    expect(names((await Ship.findAll({ ...options, page: 2 }))[0].legs)).toEqual(["back"]);
  });

  paged("does not leak deleted children", async ({ Ship, back }) => {
    await back.delete();
    const [ada] = await Ship.findAll({ page: 1, include: "legs", order: ["name", "legs.name"] });
    expect(names(ada.legs)).toEqual(["out"]);
  });

  paged("matches composite keys as a whole", async ({ Berth, Fee }) => {
    for (const [shipId, dockId, note] of [
      [1, 1, "a"],
      [2, 2, "b"],
      [1, 2, "c"],
      [2, 1, "d"],
    ]) {
      await Berth.create({ shipId, dockId, note });
      await Fee.create({ berthShipId: shipId, berthDockId: dockId, amount: shipId * 10 + dockId });
    }
    for (const where of [{}, { "fees.amount": gt(0) }]) {
      const berths = await Berth.findAll({ page: 1, perPage: 2, order: "note", include: "fees", where });
      expect(berths.map((berth) => berth.fees.map(({ amount }) => amount))).toEqual([["11.00"], ["22.00"]]);
    }
  });

  paged("has true totals with no matches, and past the end", async ({ Ship }) => {
    expect(await Ship.findAll({ page: 1, where: { id: 0 } })).toEqual([]);
    expect(pagination()).toMatchObject({
      currentPage: 1,
      totalPages: 0,
      totalRecords: 0,
      startRow: 1,
      endRow: 1,
    });
    for (const page of [9, "1e300", Infinity]) {
      expect(await Ship.findAll({ page, perPage: 2 })).toEqual([]);
      expect(pagination()).toMatchObject({ currentPage: 2, totalPages: 2, totalRecords: 3 });
    }
  });

  paged("takes whatever a request sends as a page, and only 0 as none", async ({ Ship }) => {
    for (const page of [undefined, null, "", "abc", "0", -5, "-1", "1.9", ["2"], sent({ a: "2" })]) {
      expect(names(await Ship.findAll({ page, perPage: 1 }))).toEqual(["Ada"]);
    }
    expect(await Ship.findAll({ page: 0, perPage: 1 })).toHaveLength(3);
    for (const perPage of [0, -1, 1.5, "5"])
      await expect(Ship.findAll({ page: 1, perPage })).rejects.toEqual(code("IncorrectArguments"));
  });

  paged("pages distinct values", async ({ Ship, oslo }) => {
    expect(await Ship.findAll({ select: "portId", distinct: true, page: 2, perPage: 1 })).toEqual([
      { portId: oslo.id },
    ]);
    expect(pagination().totalRecords).toBe(2);
  });

  paged("trusts a given count, and keeps each handle apart", async ({ Ship, Leg }) => {
    expect(await db.statements(() => Ship.findAll({ page: 1, count: 95 }))).toHaveLength(1);
    await Leg.findAll({ page: 1, handle: "legs" });
    await Ship.findOne({ include: "legs", order: "legs.name" });
    expect([pagination().totalPages, pagination("legs").totalPages]).toEqual([10, 1]);
    expect(() => pagination("leg")).toThrow(
      expect.objectContaining({
        code: "Wheels.QueryHandleNotFound",
        suggestion: expect.stringContaining("`legs`"),
      }),
    );
  });

  paged("serves a query of one's own, for this request only", async ({ request }) => {
    setPagination({ totalRecords: 60, currentPage: "7" });
    expect(pagination()).toEqual({
      currentPage: 3,
      totalPages: 3,
      totalRecords: 60,
      perPage: 25,
      startRow: 51,
      endRow: 60,
    });
    expect(() => request(() => pagination())).toThrow(code("QueryHandleNotFound"));
  });
});
