import fc from "fast-check";
import { expect } from "vitest";
import { WheelsError } from "../../framework/support/error.ts";

/** Something that reads a visitor's text. */
export interface Target {
  readonly name: string;
  /** The pieces that mean something to it. */
  readonly pieces: readonly string[];
  /** Reads the text. It may refuse it, by a `WheelsError`. */
  readonly read: (text: string) => unknown;
  /** What must hold for a text that it took. */
  readonly check?: (result, text: string) => unknown;
}

/** Pieces from a list that `¦` separates. */
export const pieces = (list: string) => list.split("¦");

const AWKWARD = pieces(
  "__proto__¦constructor¦prototype¦toString¦ ¦\0¦\n¦\\¦'¦\"¦é¦İ¦\u0301¦🚤¦\ud800¦0¦1000¦a¦A",
);

/** Texts made of a target's pieces, awkward ones and any others. */
export function textsFor(target: Target, maxLength: number) {
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...target.pieces), weight: 12 },
    { arbitrary: fc.constantFrom(...AWKWARD), weight: 3 },
    { arbitrary: fc.string({ unit: "binary", maxLength: 2 }), weight: 1 },
  );
  return fc.array(piece, { maxLength, size: "max" }).map((chosen) => chosen.join(""));
}

/** What a target made of a text, or nothing if it refused it. Any other exception is a crash. */
export async function attempt({ read }: Target, text: string) {
  try {
    return { result: await read(text) };
  } catch (error) {
    if (error instanceof WheelsError && error.code !== "Wheels.QueryFailed") return undefined;
    throw error;
  }
}

const builtIns = () =>
  [Object.prototype, Array.prototype, Function.prototype, Object].map((each) => Reflect.ownKeys(each));

/** Feeds a target random texts, and gives how many it took. */
export async function fuzz(target: Target, parameters: fc.Parameters<[string]>) {
  const before = builtIns();
  let taken = 0;
  const texts = fc.oneof(textsFor(target, 4), textsFor(target, 24));
  const property = fc.asyncProperty(texts, async (text) => {
    const outcome = await attempt(target, text);
    if (outcome === undefined) return;
    taken++;
    await target.check?.(outcome.result, text);
  });
  await fc.assert(property, parameters);
  expect(builtIns()).toEqual(before);
  return taken;
}
