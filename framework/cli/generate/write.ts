import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { filesExist } from "../errors.ts";
import type { Files } from "./templates.ts";

/** What a generator wants done. */
export interface Plan {
  /** New files. One that exists stops the whole plan, unless it is forced. */
  readonly files: Files;
  /** Files that several generators need, written only if they are missing. */
  readonly shared?: Files;
  /** Existing files with something added. Nothing that the developer wrote is taken away. */
  readonly extended?: Files;
  /** What to tell the developer afterwards. */
  readonly notes?: readonly string[];
}

/** Writes all of a plan's files or none, and says what it did. */
export function carryOut(root: string, plan: Plan, force: boolean): void {
  const exists = (path: string): boolean => existsSync(join(root, path));
  const taken = Object.keys(plan.files).filter(exists);
  if (taken.length > 0 && !force) throw filesExist(taken);

  const missing = Object.entries(plan.shared ?? {}).filter(([path]) => !exists(path));
  const written = { ...plan.files, ...Object.fromEntries(missing) };
  for (const [path, content] of Object.entries({ ...written, ...plan.extended })) {
    const verb = path in written ? (exists(path) ? "Replaced" : "Created ") : "Extended";
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
    console.log(`${verb} ${path}`);
  }
  format(root, Object.keys(written));
  if (plan.notes?.length) console.log(`\n${plan.notes.join("\n")}`);
}

/** Where lines break depends on the names, so the project's formatter has the last word, if it is installed. */
function format(root: string, paths: readonly string[]): void {
  const formatter = join(root, "node_modules", "oxfmt", "bin", "oxfmt");
  if (existsSync(formatter)) spawnSync(process.execPath, [formatter, ...paths], { cwd: root });
}
