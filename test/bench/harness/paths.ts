import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";

export const bench = join(import.meta.dirname, "..");
export const repository = join(bench, "../..");

/** What outlasts a run: profiles. */
export const output = join(bench, "dist");
mkdirSync(output, { recursive: true });

/** This run's builds and databases. It is on the project's disk, since a temporary folder may be in memory. */
export const scratch = mkdtempSync(join(output, "run-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
