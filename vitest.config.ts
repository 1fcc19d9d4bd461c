import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string) => fileURLToPath(new URL(`framework/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^ts-wheels$/, replacement: source("index.ts") },
      { find: /^ts-wheels\/jsx(-dev)?-runtime$/, replacement: source("view/jsx-runtime.ts") },
    ],
  },
  test: {
    // Vite would make it `/`, and an application takes it for the site's address.
    env: { BASE_URL: "" },
    // Vitest would leave one core idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
    testTimeout: 30_000,
    hookTimeout: 60_000,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.{ts,tsx}"],
          exclude: ["test/browser/**", "test/package/**", "**/node_modules/**"],
        },
      },
      { extends: true, test: { name: "browser", include: ["test/browser/**/*.test.{ts,tsx}"] } },
      { extends: true, test: { name: "fuzz", include: ["test/fuzz/*.fuzz.ts"] } },
      { extends: true, test: { name: "soak", include: ["test/production/*.soak.ts"] } },
      { extends: true, test: { name: "package", include: ["test/package/**/*.test.ts"] } },
    ],
  },
});
