import { expect, it } from "vitest";
import { describeProperty } from "../../framework/model/form-binding.ts";
import { createTickets, hasTicketTrigger } from "../support/triggers.ts";
import { messages, onEachDatabase, sent } from "./harbour.ts";

onEachDatabase((db) => {
  it("leaves a stored blank alone until it is changed", async () => {
    const { Ship } = await db.load();
    for (const name of ["", " "]) {
      await db.knex("ships").insert({ name });
      const ship = await Ship.findOne({ order: "id DESC" });
      expect([await ship.update({ tonnage: 1 }), await ship.valid()]).toEqual([true, true]);
      expect(await ship.update(sent({ name, tonnage: "2" }), { permit: ["name", "tonnage"] })).toBe(true);
      expect([await ship.update({ name: "Ada" }), await ship.update({ name })]).toEqual([true, false]);
      expect(messages(ship)).toEqual(["Name can't be empty"]);
    }
  });

  it("still applies the model's own rule to a stored blank", async () => {
    const { Ship } = await db.load({
      Ship() {
        this.validatesPresenceOf("name");
      },
    });
    await db.knex("ships").insert({ name: "" });
    expect(await (await Ship.findOne()).update({ tonnage: 1 })).toBe(false);
  });

  const unwritable = {
    SQLite: { label: "far too long", whole: "n/a", ratio: "n/a", price: "n/a", day: "soon", token: "none" },
    PostgreSQL: { ratio: "NaN", price: "NaN", day: "infinity", instant: "infinity", clock: "24:00" },
    MySQL: { clock: "100:00:00", token: "none" },
  }[db.kind as string];

  it.runIf(unwritable)("leaves alone stored values that it would not have written", async () => {
    const { Sample } = await db.load();
    await db.knex("samples").insert(unwritable);
    const before = await db.knex("samples").first();
    const sample = await Sample.findOne();
    expect([sample.changedProperties(), await sample.update({ body: "new" })]).toEqual([[], true]);
    expect(await db.knex("samples").first()).toEqual({ ...before, body: "new" });
  });

  it.runIf(hasTicketTrigger(db.kind))("can be turned off for a column that a trigger fills", async () => {
    await createTickets(db.knex, db.kind);
    const { Ticket } = await db.load({
      Ticket() {
        this.accessibleProperties("title", "queue");
        this.property("code", { automaticValidations: false });
        this.property("queue", { automaticValidations: false });
      },
    });
    const filled = { code: "T-Leak", queue: "general" };
    expect(await Ticket.create({ title: "Leak" })).toMatchObject(filled);
    expect(await Ticket.create(sent({ title: "Leak", queue: "" }))).toMatchObject(filled);
    expect((await Ticket.create({ title: "Leak", queue: "urgent" })).queue).toBe("urgent");
    expect(messages(await Ticket.create())).toEqual(["Title can't be empty"]);
    expect(messages(await Ticket.create({ title: "Leak", queue: "x".repeat(41) }))).toEqual([
      expect.stringContaining("at most 40"),
    ]);
    expect(describeProperty(Ticket.new(), "queue").required).toBe(false);
  });

  it("reports a column without automatic validations that nothing fills, and can turn them on for one", async () => {
    const { Port, Leg } = await db.load({
      Port() {
        this.property("name", { automaticValidations: false });
      },
      Leg() {
        this.automaticValidations(false);
        this.property("name", { automaticValidations: true });
      },
    });
    const port = Port.new();
    expect([await port.valid(), await port.save(), messages(port)]).toEqual([
      true,
      false,
      ["Name can't be empty"],
    ]);
    expect(await Leg.new().valid()).toBe(false);
  });
});
