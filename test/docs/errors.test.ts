import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { parseSync, Visitor } from "oxc-parser";
import { expect, it } from "vitest";
import { glob } from "../support/files.ts";
import { repository } from "../support/paths.ts";

const read = (file) => readFile(join(repository, file), "utf8");

/** Each code that the framework passes to a call, with each status that it gives beside it. */
async function thrownCodes() {
  const found = new Set<string>();
  for (const file of await glob(repository, /\.tsx?$/, "framework")) {
    const source = await read(file);
    if (!source.includes('"Wheels.')) continue;
    const collect = ({ arguments: [code, , details] }: { arguments }) => {
      if (!/^Wheels\.\w+$/.test(code?.value)) return;
      const status = details?.properties?.find(({ key }) => key?.name === "status");
      const statuses = status ? source.slice(status.start, status.end).match(/\b\d{3}\b/g) : ["500"];
      for (const each of statuses ?? ["unknown"]) found.add(`${code.value} ${each}`);
    };
    new Visitor({ NewExpression: collect, CallExpression: collect }).visit(parseSync(file, source).program);
  }
  return [...found].sort();
}

it("lists every error code with its statuses and a meaning, and no others", async () => {
  const rows = (await read("docs/errors.md")).matchAll(/^\| `(Wheels\.\w+)` +\| ([\d, ]+?) +\| \S/gm);
  const listed = [...rows].flatMap(([, code, statuses]) =>
    statuses.split(", ").map((status) => `${code} ${status}`),
  );
  expect(listed.length).toBeGreaterThan(80);
  expect(listed.sort()).toEqual(await thrownCodes());
});
