import type { Knex } from "knex";

export async function up(db: Knex) {
  await db.schema.createTable("users", (table) => {
    table.increments("id");
    table.string("name", 100).notNullable();
    table.string("email", 255).notNullable().unique();
    table.string("passwordHash", 255);
    table.datetime("createdAt").notNullable();
    table.datetime("updatedAt").notNullable();
  });
}

export async function down(db: Knex) {
  await db.schema.dropTable("users");
}
