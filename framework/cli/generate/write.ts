import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { filesExist } from "../errors.ts";
import type { Files } from "./templates.ts";

/** The changes that a generator wants to make. */
export interface Plan {
  /** New files. If one exists already, nothing is written without `--force`. */
  readonly files: Files;
  /** Files that several generators need, written only if they are missing. */
  readonly shared?: Files;
  /** New contents for existing files. They only add to what the developer wrote. */
  readonly extended?: Files;
  /** What to tell the developer afterwards. */
  readonly notes?: readonly string[];
}

/** Writes a plan's files and prints what it did. Writes nothing if a new file exists, unless `force` is set. */
export function writePlan(root: string, plan: Plan, force: boolean): void {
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

/** Runs the project's formatter, if installed. Templates cannot be preformatted, since names vary in length. */
function format(root: string, paths: readonly string[]): void {
  const formatter = join(root, "node_modules", "oxfmt", "bin", "oxfmt");
  if (existsSync(formatter)) spawnSync(process.execPath, [formatter, ...paths], { cwd: root });
}
