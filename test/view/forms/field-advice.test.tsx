import { expect, test } from "vitest";
import { each, failure, render } from "../rendering.ts";
import { fleetModels } from "./fleet-models.ts";

const { Ship } = await fleetModels();

const field = (helper, ship, property, options = {}) =>
  render((h) => h[helper]({ objectName: "ship", property, ...options }), {
    props: { ship },
    settings: { environment: "development" },
  });

test("a field for a misspelt property names the nearest one", async () => {
  expect(await failure(() => field("TextField", Ship.new(), "nmae"))).toMatchObject({
    code: "Wheels.FieldNotAssignable",
    message: "The form has a field for `nmae`, which is not a property of Ship.",
    suggestion: "Did you mean `name`?",
  });
});

test("a field for a value that the record has, or that is like no other, is not taken for a misspelling", async () => {
  for (const property of ["nome", "acceptsTerms"]) {
    const { suggestion } = await failure(() => field("TextField", Ship.new({ nome: "x" }), property));
    expect(suggestion).toContain(`Add "${property}" to \`accessibleProperties\``);
  }
});

test("a number field is a text input with a keypad, whatever its limits", () => {
  const shape = (options) =>
    ["type", "inputmode", "step"].flatMap((name) =>
      each(field("NumberField", Ship.new(), "price", options), `input[${name}]`, name),
    );
  expect(shape({})).toEqual(["text", "decimal"]);
  expect(shape({ inputMode: "text" })).toEqual(["text", "text"]);
  expect(shape({ min: 0 })).toEqual(["text", "decimal"]);
});

test("a stored blank in a NOT NULL column does not stop the browser from sending the form", async () => {
  const isRequired = async (ship) => / required/.test(await field("TextField", ship, "name"));
  const [blank, named] = [
    await Ship.create({ name: "" }, { validate: false }),
    await Ship.create({ name: "Fram" }),
  ];
  await named.update({ name: "" });
  expect(await Promise.all([blank, named, Ship.new()].map(isRequired))).toEqual([false, true, true]);
});
