import { migration } from "../../support/sources.ts";

const model = (name, init, members = "") => ({
  [`app/models/${name}.ts`]: `import { Model, type UploadedFile } from "ts-wheels";
export class ${name} extends Model {
  ${members}
  static override init() { ${init} }
}`,
});

/** The tables and models of the form tests. A ship has a column of every type, and every kind of child. */
export const fleetFiles = {
  ...migration(
    "20260101000000_create_fleet",
    `
    await db.schema.createTable("ports", (table) => {
      table.increments("id");
      table.string("name", 40).notNullable();
    });
    await db.schema.createTable("ships", (table) => {
      table.increments("id");
      table.string("name", 40).notNullable();
      for (const name of ["email", "website", "phone", "keywords", "token", "size", "owner"]) table.string(name, 80);
      table.text("notes");
      table.uuid("registration");
      table.enu("status", ["inPort", "atSea"]);
      table.integer("portId").references("ports.id");
      table.integer("seats");
      table.bigInteger("serial");
      table.decimal("price", 10, 2);
      table.double("draught");
      table.boolean("isActive").notNullable().defaultTo(false);
      table.boolean("isListed");
      for (const name of ["builtOn", "soldOn"]) table.date(name);
      for (const name of ["opensAt", "closesAt"]) table.time(name);
      for (const name of ["departsAt", "arrivesAt", "inspectedAt"]) table.datetime(name, { precision: 3 });
      for (const name of ["formats", "decks", "extras"]) table.json(name);
      table.binary("photo");
      table.integer("lockVersion").notNullable().defaultTo(0);
    });
    await db.schema.createTable("flags", (table) => {
      table.increments("id");
      table.integer("shipId").notNullable().references("ships.id");
      table.string("country", 40).notNullable();
    });
    await db.schema.createTable("legs", (table) => {
      table.increments("id");
      table.integer("shipId").notNullable().references("ships.id");
      table.string("destination", 40).notNullable();
      table.integer("miles");
    });
    await db.schema.createTable("stops", (table) => {
      table.increments("id");
      table.integer("legId").notNullable().references("legs.id");
      table.string("place", 40);
    });
    await db.schema.createTable("berths", (table) => {
      table.integer("shipId").notNullable().references("ships.id");
      table.integer("portId").notNullable().references("ports.id");
      table.string("side", 10);
      table.primary(["shipId", "portId"]);
    });`,
  ),
  ...model("Port", `this.hasMany("ships");`),
  ...model(
    "Ship",
    `
    this.accessibleProperties(
      "name", "email", "website", "phone", "keywords", "token", "size", "notes", "registration", "status", "portId",
      "seats", "serial", "price", "draught", "isActive", "isListed", "builtOn", "soldOn", "opensAt", "closesAt",
      "departsAt", "arrivesAt", "inspectedAt", "formats", "decks", "extras", "photo", "password",
    );
    this.belongsTo("port");
    this.hasOne("flag");
    this.hasMany("legs");
    this.hasMany("berths");
    this.nestedProperties("flag");
    this.nestedProperties("legs", { allowDelete: true, rejectIfBlank: "destination" });
    this.nestedProperties("berths", { allowDelete: true });`,
    "declare password?: string; declare manual?: UploadedFile;",
  ),
  ...model("Flag", `this.accessibleProperties("country");`),
  ...model(
    "Leg",
    `this.accessibleProperties("destination", "miles"); this.hasMany("stops"); this.nestedProperties("stops");`,
  ),
  ...model("Stop", `this.accessibleProperties("place");`),
  ...model("Berth", `this.accessibleProperties("side");`),
};
