import { defineConfig } from "@adonisjs/core/app";

// No session, shield or static middleware: only what the four pages need.
export default defineConfig({
  providers: [
    () => import("@adonisjs/core/providers/app_provider"),
    () => import("@adonisjs/core/providers/vinejs_provider"),
    () => import("@adonisjs/core/providers/edge_provider"),
    () => import("@adonisjs/lucid/database_provider"),
  ],
  preloads: [() => import("./start/routes.js"), () => import("./start/kernel.js")],
});
