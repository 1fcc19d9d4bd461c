import { defineConfig } from "@adonisjs/lucid";
import { knexConfig } from "../../knex-config.js";

export default defineConfig({ connection: "main", connections: { main: knexConfig } });
