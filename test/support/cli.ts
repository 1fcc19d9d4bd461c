import { execFile } from "node:child_process";
import { join } from "node:path";
import { repository } from "./paths.ts";

/** Runs the built `wheels` command in a folder. */
export function wheelsCommand(cwd, args: string[], env = {}) {
  const main = join(repository, "dist/framework/cli/main.js");
  return new Promise<{ failed: boolean; output: string }>((resolve) => {
    execFile(
      process.execPath,
      [main, ...args],
      { cwd, env: { PATH: process.env.PATH, ...env } },
      (error, out, err) => resolve({ failed: error !== null, output: out + err }),
    );
  });
}
