import { beforeAll, expect, it } from "vitest";
import { onEachDatabase } from "./harbour.ts";

onEachDatabase((db) => {
  let Trip;
  beforeAll(async () => {
    for (const name of ["depots", "carriers", "trips"]) {
      await db.knex.schema.createTable(name, (table) => {
        table.increments("id");
        table.string("name");
        if (name === "trips")
          for (const each of ["depotId", "goalId", "carrierId", "count"]) table.integer(each);
      });
    }
    await db.knex("depots").insert([{ name: "North" }, { name: "South" }]);
    await db.knex("carriers").insert({ name: "Swift" });
    await db.knex("trips").insert({ name: "Dawn", depotId: 1, goalId: 2, carrierId: 1, count: 7 });
    ({ Trip } = await db.load({
      Trip() {
        this.belongsTo("depot");
        this.belongsTo("goal", { modelName: "depot", foreignKey: "goalId" });
        this.belongsTo("carrier");
      },
    }));
  });

  it("names groups of one name by their paths", async () => {
    const group = ["depot.name", "carrier.name"];
    const names = { depotName: "North", carrierName: "Swift" };
    expect(await Trip.count({ group })).toEqual([{ ...names, count: 1 }]);
    expect(await Trip.sum("count", { group: [...group, "name"] })).toEqual([
      { ...names, name: "Dawn", sum: 7 },
    ]);
    expect(await Trip.count({ group: ["depot.name", "depot.name"] })).toEqual([{ name: "North", count: 1 }]);
    expect(await Trip.count({ group: ["id", "goal.id"] })).toEqual([{ id: 1, "goal.id": 2, count: 1 }]);
  });

  it("keeps a group that is named like the figure", async () => {
    expect(await Trip.count({ group: "count" })).toEqual([{ tripCount: 7, count: 1 }]);
  });

  it("loses no selected value of a flat row", async () => {
    const row = async (options) => (await Trip.findAll({ ...options, returnAs: "query" }))[0];
    const both = { depotName: "North", goalName: "South" };
    expect(await row({ select: ["depot.name", "goal.name"] })).toEqual(both);
    expect(await row({ select: ["goal.name", "depot.name"] })).toEqual(both);
    expect(await row({ group: ["depot.name", "goal.name"] })).toEqual(both);
    expect(await row({ select: ["name", "goal.id"] })).toEqual({ name: "Dawn", "goal.id": 2 });
    expect(await row({ include: ["depot", "goal"] })).toMatchObject({ ...both, name: "Dawn" });
  });
});
