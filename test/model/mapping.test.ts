import { once } from "node:events";
import { createServer } from "node:net";
import { inspect } from "node:util";
import { describe, expect, it, onTestFinished } from "vitest";
import { gt, Model, model, sql } from "../../framework/index.ts";
import { openDatabases, scratchUrl } from "../support/databases.ts";
import { code, messages, names, onEachDatabase, seedFleet } from "./harbour.ts";

onEachDatabase((db) => {
  async function table(name, columns) {
    await db.knex.schema.createTable(name, columns);
    onTestFinished(() => db.knex.schema.dropTable(name));
  }

  it("reads columns and keys from the table, whatever their case and underscores", async () => {
    const { Ship, Berth } = await db.load();
    expect(Ship.tableName).toBe("ships");
    expect(Ship.columnNames().slice(-2)).toEqual(["created_at", "updatedat"]);
    expect(Ship.propertyNames()).toEqual([
      "id",
      "name",
      "portId",
      "tonnage",
      "hullNumber",
      "active",
      "seats",
      "createdAt",
      "updatedAt",
    ]);
    expect([Ship.primaryKey(), Berth.primaryKey()]).toEqual([["id"], ["shipId", "dockId"]]);
    await Ship.create({ NAME: "Ada", hull_number: "H1" });
    expect(await Ship.findOne({ where: { hullnumber: "H1" }, order: "CREATED_AT" })).toMatchObject({
      name: "Ada",
      hullNumber: "H1",
    });
  });

  it.each(["pricebands", "price_bands", "PriceBands"])(
    "finds the table %s for a model without a file",
    async (name) => {
      await table(name, (t) => t.increments("id"));
      const { request } = await db.load();
      await request(async () => {
        await model("priceBand").create();
        expect(await model("PriceBand").count()).toBe(1);
        expect(model("priceBand").tableName).toBe(name);
      });
    },
  );

  it("puts the prefix before derived names only", async () => {
    await table("shop_things", (t) => t.increments("id"));
    class Own extends Model {
      static tableName = "docks";
    }
    const { Thing, Boat, Quay } = await db.load(
      {
        Thing() {},
        Boat() {
          this.table("ships");
        },
        Quay: Own,
      },
      { tableNamePrefix: "shop" },
    );
    expect([Thing.tableName, Boat.tableName, await Quay.count()]).toEqual(["shop_things", "ships", 0]);
  });

  it("renames a column, and keeps other values without saving them", async () => {
    const { Ship } = await db.load({
      Ship() {
        this.property("title", { column: "name" });
      },
    });
    const ship = await Ship.create({ title: "Ada", remark: "kept" });
    expect(ship.properties()).toMatchObject({ title: "Ada", remark: "kept" });
    expect(await db.knex("ships").pluck("name")).toEqual(["Ada"]);
    const found = await Ship.findOne({ where: sql`title = ${"Ada"}`, order: "title" });
    expect([found.title, found.name, found.remark]).toEqual(["Ada", undefined, undefined]);
  });

  it("selects, filters, orders and sums calculated properties, which only a find fills", async () => {
    const models = await db.load({
      Ship() {
        this.property("double", { sql: "tonnage * 2", dataType: "integer" });
        this.property("legCount", {
          sql: "(select count(*) from legs where legs.shipId = ships.id)",
          dataType: "integer",
        });
        this.property("fleet", { sql: "count(*)", dataType: "integer", select: false });
      },
    });
    const { Ship, Port } = models;
    const { ada } = await seedFleet(models);
    expect(ada.double).toBeUndefined();
    await ada.reload();
    expect([ada.double, ada.legCount, ada.fleet]).toEqual([20, 2, undefined]);
    expect(names(await Ship.findAll({ where: { double: gt(5) }, order: "double DESC" }))).toEqual([
      "Bea",
      "Ada",
    ]);
    expect(await Ship.sum("double")).toBe(70);
    expect(
      (await Port.findOne({ include: "ships", order: "ships.legCount DESC" })).ships.map(
        (ship) => ship.legCount,
      ),
    ).toEqual([2, 0]);
    expect(
      await Ship.findAll({ group: "portId", select: ["portId", "fleet"], order: "fleet", returnAs: "query" }),
    ).toEqual([
      { portId: null, fleet: 1 },
      { portId: ada.portId, fleet: 2 },
    ]);
    expect(await ada.update({ double: 1, name: "Eva" })).toBe(true);
    expect(Ship.propertyNames().slice(-3)).toEqual(["double", "legCount", "fleet"]);
  });

  it("takes composite keys in column order, as text or a list", async () => {
    const { Berth } = await db.load();
    expect(Berth.new().key()).toBeNull();
    const berth = await Berth.create({ dockId: 19, shipId: 4 });
    expect(berth.key()).toBe("4,19");
    for (const key of ["4,19", [4, 19], berth]) expect(await Berth.findByKey(key)).toEqual(berth);
    expect(await Berth.findByKey("19,4")).toBeNull();
    await expect(Berth.findByKey("4")).rejects.toEqual(code("InvalidArgumentValue"));
  });

  it("keeps text and UUID keys, commas and all, and works with reserved words and mixed case", async () => {
    await table("Order", (t) => {
      t.string("Code", 20).primary();
      t.string("select", 20);
      t.integer("GROUP");
      t.string("First Name", 20);
    });
    await table("tokens", (t) => t.uuid("id").primary());
    await table("pairs", (t) => {
      t.string("left", 9);
      t.string("right", 9);
      t.primary(["left", "right"]);
    });
    const { Order, Token, Pair } = await db.load({ Order() {}, Token() {}, Pair() {} });
    await Order.create({ code: "a,b", select: "x", group: 1, firstName: "Ola" });
    const order = await Order.findByKey("a,b");
    expect(await order.update({ group: 2 })).toBe(true);
    expect(
      await Order.findAll({ where: sql`"select" = 'x' and group > 1`, order: "group", select: "firstName" }),
    ).toEqual([{ firstName: "Ola" }]);
    expect(messages(await Order.create({ code: "a,b" }))).toEqual(["Code has already been taken"]);
    expect(messages(await Order.create({}))).toEqual(["Code can't be empty"]);

    const id = "0b0e4a3c-7c4e-4a55-9d7e-2f6f1c1d9a10";
    await Token.create({ id: id.toUpperCase() });
    expect([(await Token.findByKey(id)).key(), await Token.findByKey("abc")]).toEqual([id, null]);
    const pair = await Pair.create({ left: "a,b", right: "%2C" });
    expect(await Pair.findByKey(pair.key())).toEqual(pair);
  });

  it("reads a view, which needs a key only to be found by one", async () => {
    await db.knex.raw("create view shipnames as select name, tonnage from ships");
    onTestFinished(() => db.knex.raw("drop view shipnames"));
    const models = await db.load({
      ShipName() {},
      Keyed() {
        this.table("shipnames");
        this.setPrimaryKey("name");
      },
    });
    await seedFleet(models);
    expect(names(await models.ShipName.findAll({ order: "name" }))).toEqual(["Ada", "Bea", "Cat"]);
    await expect(models.ShipName.findByKey(1)).rejects.toEqual(code("NoPrimaryKey"));
    expect((await models.Keyed.findByKey("Bea")).tonnage).toBe(25);
  });

  it("says how to map a column that would hide a method", async () => {
    await table("options", (t) => {
      t.increments("id");
      t.string("key");
    });
    const { Option, Mapped } = await db.load({
      Option() {},
      Mapped() {
        this.table("options");
        this.property("optionKey", { column: "key" });
      },
    });
    await expect(Option.count()).rejects.toMatchObject({
      code: "Wheels.PropertyConflict",
      suggestion: expect.stringContaining('this.property("optionKey", { column: "key" })'),
    });
    expect((await Mapped.create({ optionKey: "a" })).key()).toBe(1);
  });

  it("gives a model its own data source, which association methods cross and joins do not", async () => {
    const url = await scratchUrl("SQLite");
    const databases = await openDatabases(db.url, { dataSources: { archive: url } });
    onTestFinished(() => databases.close());
    await databases.named("archive").knex.schema.createTable("logs", (t) => {
      t.increments("id");
      t.integer("shipId");
    });
    const { Ship } = await db.load(
      {
        Log() {
          this.dataSource("archive");
        },
        Ship() {
          this.hasMany("logs");
        },
      },
      { databases },
    );
    const ship = await Ship.create({ name: "Ada" });
    await ship.createLog();
    expect(await ship.logCount()).toBe(1);
    await expect(Ship.findAll({ include: "logs" })).rejects.toThrow("another data source");
    await expect(
      db.load(
        {
          Log() {
            this.dataSource("archve");
          },
        },
        { databases },
      ),
    ).rejects.toMatchObject({
      code: "Wheels.DataSourceNotFound",
      suggestion: expect.stringContaining("`archive`"),
    });
  });

  describe("names the mistake and the nearest valid name", () => {
    it.each([
      [{ where: { nmae: "x" } }, "ColumnNotFound", "name"],
      [{ where: sql`tonage > 1` }, "ColumnNotFound", "tonnage"],
      [{ where: { "legs.mils": 1 } }, "ColumnNotFound", "miles"],
      [{ order: "tonage DESC" }, "ColumnNotFound", "tonnage"],
      [{ select: ["nam"] }, "ColumnNotFound", "name"],
      [{ include: "legs(salor)" }, "AssociationNotFound", "sailor"],
      [{ wher: { id: 1 } }, "IncorrectArguments", "where"],
    ])("%j", async (options, name, nearest) => {
      const { Ship } = await db.load();
      await expect(Ship.findAll(options)).rejects.toMatchObject({
        code: `Wheels.${name}`,
        suggestion: expect.stringContaining(`\`${nearest}\``),
      });
    });

    it("for a table, a foreign key, a finder and a callback", async () => {
      const { Shipp, Dock, Flag } = await db.load({
        Shipp() {},
        Dock() {
          this.hasMany("flags");
        },
        Flag() {
          this.on("beforeSave", "nope");
        },
      });
      await expect(Shipp.count()).rejects.toMatchObject({
        code: "Wheels.TableNotFound",
        suggestion: expect.stringContaining("`ships`"),
      });
      await expect(Dock.findAll({ include: "flags" })).rejects.toThrow("needs the property `dockId`");
      await expect(Dock.findOneByNam("x")).rejects.toMatchObject({
        code: "Wheels.ColumnNotFound",
        suggestion: "Did you mean `name`?",
      });
      await expect(Flag.create()).rejects.toEqual(code("MethodNotFound"));
    });
  });

  if (db.kind === "PostgreSQL") {
    it("uses a table in another schema, with an enum, a generated UUID key and a generated column", async () => {
      await db.knex.raw(`create schema sales; create type mood as enum ('low', 'high');
        create table sales.line_items (id uuid primary key default gen_random_uuid(), ship_id int, mood mood not null default 'low',
          amount int, doubled int generated always as (amount * 2) stored, tags text[])`);
      onTestFinished(() => db.knex.raw("drop schema sales cascade; drop type mood"));
      const { LineItem, Ship } = await db.load({
        LineItem() {
          this.table("sales.line_items");
        },
        Ship() {
          this.hasMany("lineItems");
        },
      });
      const ship = await Ship.create({ name: "Ada" });
      const item = await ship.createLineItem({ amount: 2, tags: ["a"] });
      expect(item).toMatchObject({
        id: expect.stringMatching(/^[\da-f-]{36}$/),
        mood: "low",
        doubled: 4,
        tags: ["a"],
      });
      await item.update({ amount: 3, mood: "high" });
      expect(item.doubled).toBe(6);
      expect(await LineItem.count({ where: { mood: "nope" } })).toBe(0);
      expect(await Ship.findAll({ where: { "lineItems.mood": "high" } })).toHaveLength(1);
      expect(
        await LineItem.updateAll({ where: { amount: 3 }, properties: { amount: sql`amount + 1` } }),
      ).toBe(1);
      expect((await LineItem.query().first()).doubled).toBe(8);
    });
  }

  it("stamps text and date columns each in its own form, and explains a column that can hold no time", async () => {
    await table("notes", (columns) => {
      columns.increments("id");
      columns.date("created_at");
      columns.text("updated_at");
      columns.text("deleted_at");
    });
    await table("memos", (columns) => {
      columns.increments("id");
      columns.integer("created_at");
    });
    const { Note, Memo } = await db.load({ Note() {}, Memo() {} });
    const note = await Note.create();
    expect(note.updatedAt).toMatch(new RegExp(String.raw`^${note.createdAt} \d\d:\d\d:\d\d`));
    expect([await note.delete(), await Note.count()]).toEqual([true, 0]);
    await expect(Memo.create()).rejects.toEqual(code("PropertyIsIncorrectType"));

    const renamed = await db.load({
      Memo() {
        this.property("createdAtValue", { column: "created_at" });
      },
    });
    expect((await renamed.Memo.create({ createdAtValue: 7 })).createdAtValue).toBe(7);
  });
});

it.each(["postgres", "mysql"])("reports an unreachable %s server without the password", async (scheme) => {
  const databases = await openDatabases(`${scheme}://shop:hunter2@127.0.0.1:${await closedPort()}/shop`);
  onTestFinished(() => databases.close());
  const error = await databases.default.knex.raw("select 1").catch((thrown) => thrown);
  expect(error).toMatchObject({ code: "Wheels.DatabaseUnavailable", status: 503 });
  expect(inspect(error, { depth: 9 })).not.toContain("hunter2");
});

it("refuses a database that it does not support, without the password", async () => {
  const error = await openDatabases("postgress://shop:hunter2@localhost/shop").catch((thrown) => thrown);
  expect(error).toMatchObject({
    code: "Wheels.DatabaseNotSupported",
    suggestion: "Did you mean `postgres`?",
  });
  expect(inspect(error)).not.toContain("hunter2");
});

/** A port on loopback that this test has just held, and given up. */
async function closedPort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}
