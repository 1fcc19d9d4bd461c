import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { glob } from "./files.ts";
import { repository } from "./paths.ts";

export const tsc = join(repository, "node_modules/typescript/bin/tsc");

/** Type-checks the project in a folder, and gives its errors as `{ file, line, message }`. */
export async function typeErrors(folder) {
  const output = await new Promise<string>((resolve) => {
    execFile(process.execPath, [tsc, "--pretty", "false"], { cwd: folder }, (_, out, err) =>
      resolve(out + err),
    );
  });
  return output
    .split(/\n(?=\S)/)
    .filter((entry) => entry.trim() !== "")
    .map((entry) => {
      const [, file = "", line = "0", message = entry] =
        /^(.+?)\((\d+),\d+\): error TS\d+: (.*)/s.exec(entry) ?? [];
      return { file, line: Number(line), message: message.trim() };
    });
}

/**
 * Compares a project's type errors with its `// error: TEXT` comments, each of which says that the next line
 * has an error whose message contains TEXT. Gives what differs, so a test expects `[]`.
 */
export async function unmetTypeExpectations(folder) {
  const errors = await typeErrors(folder);
  const unmet: string[] = [];
  const expectedLines = new Set();
  for (const file of await glob(folder, /\.tsx?$/)) {
    const lines = (await readFile(join(folder, file), "utf8")).split("\n");
    for (const [index, text] of lines.entries()) {
      const expected = /(?:\/\/|\{\/\*) error: (.*?)(?: \*\/\})?$/.exec(text)?.[1];
      if (expected === undefined) continue;
      const place = `${file}:${index + 2}`;
      expectedLines.add(place);
      const found = errors
        .filter((error) => `${error.file}:${error.line}` === place)
        .map((error) => error.message);
      if (!found.some((message) => message.includes(expected))) {
        unmet.push(`${place} should fail with "${expected}", but gave: ${found.join("; ") || "no error"}`);
      }
    }
  }
  for (const { file, line, message } of errors) {
    if (!expectedLines.has(`${file}:${line}`))
      unmet.push(`${file}:${line} should compile, but gave: ${message}`);
  }
  return unmet;
}
