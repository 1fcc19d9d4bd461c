import { sql } from "ts-wheels";
import { beforeEach, expect } from "vitest";
import { harbour, names, seedFleet } from "../model/harbour.ts";
import { pieces, type Target } from "./target.ts";

const db = harbour("SQLite");
let Ship;
beforeEach(async () => {
  const models = await db.load();
  await seedFleet(models);
  ({ Ship } = models);
});

const VALUE = "x'; drop table ships; --";

/** The statements that a template leads to, in which each `?` is a value. The database may refuse its grammar. */
function statementsFor(option, text) {
  const strings = text.split("?");
  const template = sql(Object.assign(strings, { raw: strings }), ...strings.slice(1).map(() => VALUE));
  return db.statements(() =>
    Ship.findAll({ [option]: template }).catch((error) => {
      if (error.code !== "Wheels.QueryFailed") throw error;
    }),
  );
}

const SQL = pieces(
  "name¦name = ?¦tonnage¦port.name¦ and ¦ or ¦ not ¦ in ¦ like ¦ between ¦ desc¦select ¦?¦ ¦=¦<>¦(¦)¦,¦.¦'¦''¦\"¦`¦--¦/*¦*/¦;¦1¦-¦lower(",
);
const expectFleet = (ships) => expect(["Ada", "Bea", "Cat"]).toEqual(expect.arrayContaining(names(ships)));

export const queryTargets: Target[] = [
  ...["where", "order"].map((option) => ({
    name: `sql in ${option}`,
    pieces: SQL,
    read: (text) => statementsFor(option, text),
    check: (statements) => expect(statements.join()).not.toContain("drop table"),
  })),
  {
    name: "order",
    pieces: pieces("name¦name,¦id DESC,¦tonnage¦port.name,¦legs.miles¦random¦ asc¦ desc¦,¦.¦ ¦(¦)¦;¦--"),
    read: (order) => Ship.findAll({ order, include: ["port", "legs"] }),
    check: expectFleet,
  },
  {
    name: "include",
    pieces: pieces("port¦port,¦legs¦legs,¦legs(ship),¦legs(¦ship(¦sailor¦flag,¦(¦)¦,¦.¦ ¦;"),
    read: (include) => Ship.findAll({ include }),
    check: expectFleet,
  },
];
