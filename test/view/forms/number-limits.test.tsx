import { expect, test } from "vitest";
import { each, render } from "../rendering.ts";

const attribute = (options, name) =>
  each(
    render((h) => h.NumberFieldTag({ name: "n", ...options })),
    `input[${name}]`,
    name,
  )[0];

const SIZES =
  "0 0.001 0.05 .5 0.99 1 1.0 1.05 1.5 9 9.99 10 19 20 099 100 100.01 109 190.5 250 999 1000 12345";
const NUMBERS = SIZES.split(" ").flatMap((size) => [size, `-${size}`]);

test.each([
  ["min", (number, bound) => number >= bound],
  ["max", (number, bound) => number <= bound],
])("a number field's pattern takes just the numbers that its %s allows", (option, isAllowed) => {
  for (const bound of NUMBERS) {
    // This is how a browser compiles it.
    const pattern = new RegExp(`^(?:${attribute({ [option]: bound, step: "any" }, "pattern")})$`, "v");
    expect(
      NUMBERS.filter((text) => pattern.test(text)),
      bound,
    ).toEqual(NUMBERS.filter((text) => isAllowed(Number(text), Number(bound))));
  }
});

test("a number field's title says what it takes, unless it is given one", () => {
  expect(
    [{ min: 1, max: 9 }, { min: 0, step: 0.01 }, { title: "Stück" }].map((given) =>
      attribute(given, "title"),
    ),
  ).toEqual([
    "A whole number from 1 to 9, without commas or points",
    "A number of 0 or more, without commas, and with a point before up to 2 decimals",
    "Stück",
  ]);
});
