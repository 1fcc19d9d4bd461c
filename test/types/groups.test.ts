import { expect, it, onTestFinished } from "vitest";
import { wheelsCommand } from "../support/cli.ts";
import { createProject } from "../support/project.ts";
import { unmetTypeExpectations } from "../support/typecheck.ts";
import { harbourFiles } from "./harbour.ts";

const grouping = `import { Leg } from "./models/Leg";
import type { Ship } from "./models/Ship";

type Same<One, Other> = (<T>() => T extends One ? 1 : 2) extends <T>() => T extends Other ? 1 : 2 ? true : false;
declare function is<Wanted>(): <Given>(value: Given, ...proof: Same<Given, Wanted> extends true ? [] : [never]) => void;
type Text = string | null;

export async function groups(ship: Ship) {
  const both = await Leg.count({ group: ["ship.name", "sailor.name"] });
  is<{ shipName: Text; sailorName: Text; count: number }[]>()(both);
  const one = await Leg.sum("miles", { group: "ship.port.name", ifNull: 0 });
  is<{ name: Text; sum: number }[]>()(one);
  const own = await Leg.maximum("miles", { group: ["name", "ship.port.name"] });
  is<{ name: string; shipPortName: Text; maximum: number | null }[]>()(own);
  const keys = await Leg.average("miles", { group: ["id", "ship.id"] });
  is<{ id: number; "ship.id": number | null; average: number | null }[]>()(keys);
  const legs = await ship.legCount({ group: "sailor.name" });
  is<{ name: Text; count: number }[]>()(legs);
  is<number>()(await ship.legCount());
  const rows = await Leg.findAll({ select: ["ship.name", "ship.port.name", "ship.id"], returnAs: "query" });
  is<{ shipName: Text; portName: Text; shipPortName: Text; "ship.id": number | null }[]>()(rows);
  // error: ship.nmae
  await Leg.count({ group: "ship.nmae" });
}
`;

it("types groups that belong to associations", async () => {
  const project = await createProject({ ...harbourFiles, "app/grouping.ts": grouping });
  onTestFinished(project.remove);
  expect(await wheelsCommand(project.root, ["db", "migrate"])).toMatchObject({ failed: false });
  expect(await unmetTypeExpectations(project.root)).toEqual([]);
});
