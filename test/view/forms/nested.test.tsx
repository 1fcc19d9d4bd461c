import { describe, expect, test } from "vitest";
import { each, failure, render } from "../rendering.ts";
import { fleetModels, posted } from "./fleet-models.ts";
import { submission } from "./submission.ts";

const { Berth, Flag, Leg, Port, Ship, Stop } = await fleetModels();

const field = (helper, ship, options) =>
  render((h) => h[helper]({ objectName: "ship", ...options }), { props: { ship } }) as string;

/** A stored ship with a flag, a leg with a stop, and a berth in the first of two ports. */
async function voyage() {
  const ports = [await Port.create({ name: "Bodø" }), await Port.create({ name: "Oslo" })];
  const { id: shipId } = await Ship.create({ name: "Fram", portId: ports[0].id });
  const leg = await Leg.create({ shipId, destination: "Tromsø" });
  await Stop.create({ legId: leg.id, place: "Harstad" });
  await Flag.create({ shipId, country: "Norway" });
  await Berth.create({ shipId, portId: ports[0].id, side: "north" });
  const ship = await Ship.findByKey(shipId, { include: ["flag", "port", "berths", "legs(stops)"] });
  return { ship, ports, leg: ship.legs[0] };
}

describe("a nested field", () => {
  test("reaches an only child, a stored one by its key, a new one by its place, and a grandchild", async () => {
    const { ship, leg } = await voyage();
    ship.legs.push(Leg.new({ destination: "Vardø" }));
    const html = [
      { association: "flag", property: "country" },
      { association: "legs", position: leg, property: "destination" },
      { association: "legs", position: 2, property: "destination" },
      { association: ["legs", "stops"], position: [1, 1], property: "place" },
    ]
      .map((options) => field("TextField", ship, options))
      .join("");
    expect([...new URLSearchParams(submission(html))]).toEqual([
      ["ship[flag][country]", "Norway"],
      [`ship[legs][${leg.id}][destination]`, "Tromsø"],
      ["ship[legs][new-2][destination]", "Vardø"],
      [`ship[legs][${leg.id}][stops][${leg.stops[0].id}][place]`, "Harstad"],
    ]);
    // The new leg may be a spare row.
    expect(each(html, "[required]", "id")).toEqual(["ship-flag-country", `ship-legs-${leg.id}-destination`]);
  });

  test.each([
    [{ association: "legs", property: "miles" }, "no `position`"],
    [{ association: "legs", position: 2, property: "miles" }, "which holds 1"],
    [{ association: "legs", position: 0, property: "miles" }, "which holds 1"],
    [{ association: "port", property: "name" }, "a field in `port`"],
    [{ association: "flag", property: "shipId" }, "may not set on Flag"],
    [{ association: "flag", property: "_delete" }, "deletes from `flag`"],
  ])("with %j is refused", async (options, message) => {
    const { ship } = await voyage();
    expect((await failure(() => field("HiddenField", ship, options))).message).toContain(message);
  });

  test.each([
    ["TextField", { association: "legs", position: 1, property: "miles" }],
    ["HasManyCheckBox", { association: "berths", keys: [1, 1] }],
  ])("%s asks for an association that was not included", async (helper, options) => {
    const ship = await Ship.findByKey((await voyage()).ship.id);
    expect((await failure(() => field(helper, ship, options))).suggestion).toContain("`include`");
  });
});

describe("HasManyCheckBox", () => {
  const boxes = (ship, ports) =>
    ports
      .map(({ id, name }) =>
        field("HasManyCheckBox", ship, { association: "berths", keys: [ship.id, id], label: name }),
      )
      .join("");
  const ticked = (html) => each(html, "label:has([checked])");

  test("is ticked for a child that is there, and otherwise asks for its deletion", async () => {
    const { ship, ports } = await voyage();
    const [name, id] = [
      `ship[berths][${ship.id},${ports[0].id}][_delete]`,
      `ship-berths-${ship.id}-${ports[0].id}-_delete`,
    ];
    expect(boxes(ship, [ports[0]])).toBeHtml(`
      <label for="${id}">Bodø
        <input type="checkbox" id="${id}" name="${name}" value="0" checked>
        <input type="hidden" name="${name}($checkbox)" value="1">
      </label>`);
    expect(ticked(boxes(ship, ports))).toEqual(["Bodø"]);
  });

  test("works for a new parent, through a failed save", async () => {
    const { ports } = await voyage();
    const sent = new URLSearchParams(submission(boxes(Ship.new(), ports)));
    sent.append(`ship[berths][,${ports[1].id}][_delete]`, "0");
    const failed = await Ship.create(posted(sent));
    expect([failed.isNew(), ticked(boxes(failed, ports))]).toEqual([true, ["Oslo"]]);

    const ship = await Ship.create(posted(`${submission(boxes(failed, ports))}&ship[name]=Maud`));
    const berths = await Berth.findAll({ where: { shipId: ship.id } });
    expect(berths.map(({ portId }) => portId)).toEqual([ports[1].id]);
  });
});

test("HasManyRadioButton is checked by its child's property, or by checkIfBlank, and adds a missing child", async () => {
  const { ship, ports } = await voyage();
  const buttons = (port) =>
    [{ tagValue: "north" }, { tagValue: "south", checkIfBlank: true }].map((options) =>
      field("HasManyRadioButton", ship, {
        association: "berths",
        keys: [ship.id, port.id],
        property: "side",
        ...options,
      }),
    );
  const sent = submission(ports.flatMap(buttons).join(""));
  expect([...new URLSearchParams(sent)]).toEqual([
    [`ship[berths][${ship.id},${ports[0].id}][side]`, "north"],
    [`ship[berths][${ship.id},${ports[1].id}][side]`, "south"],
  ]);
  await ship.update(posted(sent));
  expect((await Berth.findAll({ order: "portId" })).map(({ side }) => side)).toEqual(["north", "south"]);
});

test("IncludePartial finds each model's own partial, and gives it the model and its properties", async () => {
  const { ship, ports } = await voyage();
  const views = {
    "users/_port": ({ port, name, current }) => `${current}.${name}${port instanceof Port}`,
    "users/_ship": ({ ship: { name } }) => name,
  };
  const page = (h) => [
    <h.IncludePartial partial={ship} />,
    <h.IncludePartial partial={[ship, ports[1]]} spacer="|" />,
  ];
  expect(render(page, { views })).toBe("FramFram|2.Oslotrue");
});

test.each([
  ["swapped", (ship) => [ship.id + 1, ship.id]],
  ["too few", (ship) => ship.id],
])("HasManyCheckBox names the keys that it needs when they are %s", async (_, keysOf) => {
  const { ship } = await voyage();
  const box = () => field("HasManyCheckBox", ship, { association: "berths", keys: keysOf(ship) });
  expect((await failure(box)).suggestion).toContain("keys={[shipId, portId]}");
});
