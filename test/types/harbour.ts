import { migration } from "../support/sources.ts";

const modelFile = (name, members) => ({
  [`app/models/${name}.ts`]: `import { Model } from "ts-wheels";\nexport class ${name} extends Model { ${members} }`,
});

/** An application with every kind of association, and tables with and without a model file. */
export const harbourFiles = {
  ...migration(
    "1_harbour",
    `const table = (name: string, columns: (t: Knex.CreateTableBuilder) => unknown) =>
      db.schema.createTable(name, (t) => void (t.increments("id"), columns(t)));
    await table("ports", (t) => t.string("name").notNullable());
    await table("ships", (t) => [t.string("name").notNullable(), t.integer("portId"), t.integer("tonnage"), t.bigInteger("serial"),
      t.decimal("price"), t.boolean("active"), t.enum("status", ["draft", "live"]), t.datetime("created_at").notNullable()]);
    await table("legs", (t) => [t.integer("shipId"), t.integer("sailorId"), t.string("name").notNullable(), t.integer("miles")]);
    await table("sailors", (t) => t.string("name"));
    await table("flags", (t) => [t.integer("shipId"), t.string("colour")]);
    await db.schema.createTable("signals", (t) => t.string("code").primary());
    await db.schema.createTable("moorings", (t) => [t.integer("pier"), t.integer("place"), t.primary(["pier", "place"])]);
    await table("docks", (t) => t.string("name"));
    await table("quays", (t) => t.string("name"));
    await table("berths", (t) => [t.integer("shipId"), t.integer("quayId")]);`,
  ),
  ...modelFile(
    "Ship",
    `declare remark?: string;
    static override init() {
      this.property("double", { sql: "tonnage * 2", dataType: "integer" });
      this.belongsTo("port");
      this.hasOne("flag");
      this.hasMany("legs");
      this.hasMany("berths", { shortcut: "docks", through: ["quay", "berths"] });
      this.nestedProperties("legs");
    }
    launch() { return true; }`,
  ),
  ...modelFile("Leg", 'static override init() { this.belongsTo("ship"); this.belongsTo("sailor"); }'),
  ...modelFile("Berth", 'static override init() { this.belongsTo("quay"); }'),
  ...modelFile("Quay", 'static override init() { this.hasMany("berths"); }'),
};
