import fc from "fast-check";
import { expect, test } from "vitest";
import { render } from "../rendering.ts";
import { fleetModels } from "./fleet-models.ts";

const { Ship } = await fleetModels();
const stored = await Ship.create({ name: "Fram" });

const call = fc.record({
  helper: fc.constantFrom("TextField", "EmailField", "SearchField"),
  property: fc.constantFrom("name", "email"),
  options: fc.record(
    {
      label: fc.constantFrom("A", "\0", false),
      class: fc.constant("wide"),
      labelPlacement: fc.constantFrom("before", "after"),
    },
    { requiredKeys: [] },
  ),
  text: fc.oneof(fc.string(), fc.constantFrom("", '"<&>', "\0", "$&")),
  isStored: fc.boolean(),
  hasError: fc.boolean(),
});

test("a text field whose frame is remembered is the same field", async () => {
  const sameField = fc.asyncProperty(
    call,
    async ({ helper, property, options, text, isStored, hasError }) => {
      const ship = Object.assign(isStored ? await Ship.findByKey(stored.id) : Ship.new(), {
        [property]: text,
      });
      if (hasError) ship.addError(property, "Wrong");
      const html = (more) =>
        render((h) => h[helper]({ objectName: "ship", property, ...options, ...more }), { props: { ship } });
      // An empty list shows nothing, but is no constant, so it takes the plain way.
      expect(await html({})).toBe(await html({ append: [] }));
    },
  );
  await fc.assert(sameField, { seed: 8, numRuns: 400 });
});
