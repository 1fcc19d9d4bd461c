import { build } from "esbuild";
import { expect, test } from "vitest";
import { repository } from "../support/paths.ts";

test("a server starts without the code that migrates and alters tables", async () => {
  const { metafile } = await build({
    absWorkingDir: repository,
    entryPoints: ["framework/server.ts", "framework/index.ts"],
    outdir: "unused",
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    write: false,
    metafile: true,
  });
  const loaded = new Set(["framework/server.ts", "framework/index.ts"]);
  // A server imports its own adapter as it starts.
  for (const path of Object.keys(metafile.inputs)) if (path.includes("/adapters/")) loaded.add(path);
  for (const path of loaded) {
    for (const { kind, path: imported } of metafile.inputs[path]?.imports ?? [])
      if (kind === "import-statement") loaded.add(imported);
  }
  expect([...loaded].filter((path) => /database\/migrat/.test(path))).toEqual([
    "framework/database/migrations/knex-schema.ts",
  ]);
});
