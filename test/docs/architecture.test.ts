import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { repository } from "../support/paths.ts";

it("names only files and folders that exist", () => {
  const page = readFileSync(join(repository, "docs/architecture.md"), "utf8");
  const paths = [...page.matchAll(/`(?!dist\/)(\w+\/(?:[\w./-]*(?:\/|\.\w+))?)`/g)].map(([, path]) => path);
  const exists = (path) => ["", "framework"].some((folder) => existsSync(join(repository, folder, path)));
  expect(paths.length).toBeGreaterThan(40);
  expect(paths.filter((path) => !exists(path))).toEqual([]);
});
