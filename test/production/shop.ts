import { controller, migration } from "../support/sources.ts";

const model = (name, init) => ({
  [`app/models/${name}.ts`]: `import { Model } from "ts-wheels";
    export class ${name} extends Model { static init() { ${init} } }`,
});

/** An application whose orders have lines, with any more `members` in its controller. */
export const shop = (members = "", lineInit = "") => ({
  ...migration(
    "1_shop",
    `await db.schema.createTable("orders", (table) => {
       table.increments(); table.string("name").notNullable(); table.integer("lockVersion").notNullable().defaultTo(0);
     });
     await db.schema.createTable("lines", (table) => {
       table.increments(); table.integer("orderId").notNullable(); table.string("item").notNullable();
     });`,
  ),
  ...model(
    "Order",
    `this.hasMany("lines"); this.nestedProperties("lines"); this.accessibleProperties("name", "lines");`,
  ),
  ...model("Line", `this.belongsTo("order"); this.accessibleProperties("item"); ${lineInit}`),
  ...controller(
    "Orders",
    `async index() {
       const orders = await Order.findAll({ include: "lines", order: "id" });
       return this.renderText(JSON.stringify(orders.map(({ name, lines }) => [name, lines.length])));
     }
     async create() {
       const order = await Order.create(this.params.order);
       return this.renderText(JSON.stringify(order.allErrors()), { status: order.hasErrors() ? 422 : 201 });
     }
     ${members}`,
    `import { gate } from "../gate";
     import { Line } from "../models/Line";
     import { Order } from "../models/Order";`,
  ),
});
