// `npm run fuzz`. FUZZ_SECONDS is the time for each half of each target, and FUZZ_SEED repeats a run.
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { attempt, fuzz, type Target, textsFor } from "./target.ts";
import { targets } from "./targets.ts";

const milliseconds = Number(process.env.FUZZ_SECONDS ?? 2) * 1000;
const seed = Number(process.env.FUZZ_SEED ?? Date.now() % 1e9);
const parameters = { seed, numRuns: Infinity, interruptAfterTimeLimit: milliseconds };

const LENGTHS = [64_000, 64_000, 128_000, 256_000];
/** One text takes as long as 16 of a sixteenth its length if time is linear, and 16 times that if it is quadratic. */
const [PARTS, MOST_GROWTH] = [16, 5];
/** Below this many milliseconds, noise outweighs growth. */
const NOTICEABLE = 25;

/** In milliseconds of the processor, which other processes sway less than they do the clock. */
async function timeOf(target: Target, text: string, times: number) {
  const start = process.cpuUsage();
  for (let done = 0; done < times; done++) await attempt(target, text);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** Whether time grows much faster than the text, at each of the lengths. */
async function isSuperlinear(target: Target, [start, unit, end]: string[], lengths = LENGTHS) {
  const textOf = (length) => start + unit.repeat(length / unit.length) + end;
  for (const length of lengths) {
    const whole = await timeOf(target, textOf(length), 1);
    if (whole < NOTICEABLE) return false;
    if (whole < MOST_GROWTH * (await timeOf(target, textOf(length / PARTS), PARTS))) return false;
  }
  return true;
}

const totals = { texts: 0, shapes: 0 };
afterAll(() => console.log(`Seed ${seed}: ${totals.texts} texts read, ${totals.shapes} shapes timed.`));

it("notices a quadratic pattern", async () => {
  const trimmer = { name: "", pieces: [], read: (text) => text.replace(/ +$/, "") };
  expect(await isSuperlinear(trimmer, ["", " ", "x"], [32_000])).toBe(true);
});

describe.each(targets)("$name", { timeout: milliseconds + 120_000 }, (target) => {
  it("reads or refuses random text, and pollutes no prototype", async () => {
    totals.texts += await fuzz(target, parameters);
  });

  it("takes linear time on any piece repeated", async () => {
    const part = textsFor(target, 3);
    const shapes = fc.tuple(part, part.filter(Boolean), part);
    const property = fc.asyncProperty(shapes, async (shape) => {
      totals.shapes++;
      expect(await isSuperlinear(target, shape)).toBe(false);
    });
    // Each piece alone comes first, since the usual culprit is a run of one that ends in something else.
    for (const piece of [...target.pieces, " ", "a", "A", "0"]) {
      expect(await isSuperlinear(target, ["a", piece, "!"]), JSON.stringify(piece)).toBe(false);
    }
    await fc.assert(property, { ...parameters, endOnFailure: true });
  });
});
