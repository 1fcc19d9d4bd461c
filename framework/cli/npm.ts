import { spawnSync } from "node:child_process";

/** Runs npm, showing its errors, and returns whether it succeeded. */
export function runNpm(
  args: readonly string[],
  cwd: string,
  output: "inherit" | "ignore" = "inherit",
): boolean {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === "win32";
  return spawnSync("npm", args, { cwd, shell, stdio: ["ignore", output, "inherit"] }).status === 0;
}
