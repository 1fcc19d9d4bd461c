import { expect, it } from "vitest";
import { entryPoints, reachedFrom } from "./declarations.ts";

/** The framework's own objects, which public declarations mention but an application never handles. */
const INTERNAL = ["Definition", "ActionContext", "Helper", "Page", "Route", "Token", "View"];

const entries = entryPoints();
const exported = entries.flatMap(({ exports }) => exports).filter((overloads) => overloads.length > 0);
const declarations = reachedFrom(exported.flat(), INTERNAL);

it("exports the declarations that were released", async () => {
  const names = entries.map(({ path, names }) => [path, ...names].join("\n  "));
  const text = [...names, ...declarations.map(({ text }) => text)].join("\n\n");
  await expect(`${text}\n`).toMatchFileSnapshot("api.snapshot.txt");
});

it("has a doc comment on each export", () => {
  expect(exported.length).toBeGreaterThan(90);
  const bare = exported.filter((overloads) => !overloads.some(({ isDocumented }) => isDocumented));
  expect(bare.map(([{ name }]) => name)).toEqual([]);
});

it("has a doc comment on each method of models and controllers, each helper and each setting", () => {
  const owners = declarations.filter(({ text }) =>
    /^(abstract )?class \w*(Model|Controller)\b|^interface \w*(Helpers|Settings|Limits)\b/.test(text),
  );
  expect(owners.length).toBeGreaterThan(25);
  expect(
    owners.flatMap(({ name, undocumented }) => undocumented.map((member) => `${name}.${member}`)),
  ).toEqual([]);
});
