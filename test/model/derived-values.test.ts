import { expect, it } from "vitest";
import { Model } from "../../framework/index.ts";
import { code, harbour } from "./harbour.ts";

const db = harbour("SQLite");

function label(ship) {
  ship.hull_number = `No. ${ship.hullNumber}`;
}

it.each(["afterFind", "afterCreate", "afterSave"])(
  "saves a record to which %s added a value that is named like a column",
  async (moment) => {
    const { Ship } = await db.load({
      Ship() {
        this.on(moment, label);
      },
    });
    const ship = await Ship.create({ name: "Ada", hullNumber: "7" }, { reload: true });
    expect(await ship.update({ name: "Bea" })).toBe(true);
    expect(ship.hull_number).toBe("No. 7");
    const found = await Ship.findByKey(ship.id);
    expect(await found.update({ name: "Cat" })).toBe(true);
    await expect(Object.assign(found, { Tonnage: 3 }).save()).rejects.toEqual(code("ColumnNotFound"));
  },
);

it("saves a record to which Objection added a relation that is named like a column", async () => {
  const { Ship, Port } = await db.load({
    Ship: class extends Model {
      static get relationMappings() {
        const join = { from: "ships.name", to: "ports.name" };
        return { Name: { relation: Model.BelongsToOneRelation, modelClass: Port, join } };
      }
    },
  });
  await Port.create({ name: "Ada" });
  await Ship.create({ name: "Ada" });
  const ship = await Ship.query().withGraphFetched("Name").first();
  expect([ship.Name.name, await ship.update({ tonnage: 3 })]).toEqual(["Ada", true]);
});

it("saves a record to which Objection's `$afterFind` added such a value", async () => {
  const { Ship } = await db.load({
    Ship: class extends Model {
      $afterFind() {
        label(this);
      }
    },
  });
  await Ship.create({ name: "Ada" });
  expect(await (await Ship.query().first()).update({ tonnage: 3 })).toBe(true);
});
