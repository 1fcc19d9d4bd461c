import { expect, it } from "vitest";
import { fuzz } from "./target.ts";
import { targets } from "./targets.ts";

it.each(targets)("$name: random text is read or refused, and pollutes no prototype", async (target) => {
  expect(await fuzz(target, { seed: 1, numRuns: 400 })).toBeGreaterThan(10);
});
