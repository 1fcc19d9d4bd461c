import fc from "fast-check";
import { expect, it } from "vitest";
import * as wheels from "../../framework/index.ts";
import { onEachDatabase } from "./harbour.ts";

const maybe = (values) => fc.option(fc.constantFrom(...values), { freq: 5 });

// Lower-case letters only, since the order of other text is the database's own.
const COLUMNS = {
  label: ["a", "ab", "b", "zz"],
  whole: [-3, 0, 2, 7],
  big: [-1n, 9007199254740992n, 9007199254740993n],
  price: ["-1.50", "9.99", "10.00"],
  wide: ["-2.0000", "3.0001", "12345678901234567890.0000"],
  flag: [false, true],
  day: ["1999-12-31", "2024-07-10"],
  instant: [
    new Date("2024-07-10T10:00:00Z"),
    new Date("2024-07-10T10:00:00.500Z"),
    new Date("2025-01-01T00:00:00Z"),
  ],
};

const rank = (column, value) =>
  COLUMNS[column].findIndex((each) => String(each.valueOf()) === String(value?.valueOf()));
const column = fc.constantFrom(...Object.keys(COLUMNS));

/** Each is a `where`, with a function that gives true, false or null for a row as SQL would. */
const comparison = column.chain((name) => {
  const value = fc.constantFrom(...COLUMNS[name]);
  const test = (operand, holds) => ({
    where: { [name]: operand },
    holds: (row) => (row[name] === null ? null : holds(rank(name, row[name]))),
  });
  const at = (each) => rank(name, each);
  return fc.oneof(
    value.map((each) => test(each, (own) => own === at(each))),
    value.map((each) => test(wheels.not(each), (own) => own !== at(each))),
    value.map((each) => test(wheels.gt(each), (own) => own > at(each))),
    value.map((each) => test(wheels.lte(each), (own) => own <= at(each))),
    fc
      .tuple(value, value)
      .map(([low, high]) => test(wheels.between(low, high), (own) => own >= at(low) && own <= at(high))),
    fc
      .array(value, { minLength: 1, maxLength: 3 })
      .map((list) => test(wheels.oneOf(list), (own) => list.map(at).includes(own))),
    fc.constant({ where: { [name]: null }, holds: (row) => row[name] === null }),
  );
});

const junction = (join, decisive) => (parts) => ({
  where: join(...parts.map(({ where }) => where)),
  holds(row) {
    const answers = parts.map(({ holds }) => holds(row));
    return answers.includes(decisive) ? decisive : answers.includes(null) ? null : !decisive;
  },
});

const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 3 },
    comparison,
    fc.array(tie("condition"), { maxLength: 3 }).map(junction(wheels.or, true)),
    fc.array(tie("condition"), { maxLength: 3 }).map(junction(wheels.and, false)),
    tie("condition").map(({ where, holds }) => ({
      where: wheels.not(where),
      holds: (row) => (holds(row) === null ? null : !holds(row)),
    })),
  ),
}));

const finder = fc.record({
  condition,
  order: fc.uniqueArray(fc.tuple(column, fc.boolean()), { maxLength: 2, selector: ([name]) => name }),
  select: fc.uniqueArray(column, { maxLength: 3 }),
  page: fc.integer({ min: 0, max: 3 }),
  perPage: fc.integer({ min: 1, max: 12 }),
  returnAs: fc.constantFrom("objects", "query"),
});

const slice = (rows, page, perPage) => (page === 0 ? rows : rows.slice((page - 1) * perPage, page * perPage));

onEachDatabase((db) => {
  it("answers random finders as a filter in memory does, with its plans cached, and as plain Objection reads the rows", async () => {
    const { Sample } = await db.load();
    const row = fc.record(
      Object.fromEntries(Object.entries(COLUMNS).map(([name, values]) => [name, maybe(values)])),
    );
    const rows = [];
    for (const values of fc.sample(row, { seed: 7, numRuns: 40 }))
      rows.push({ ...values, id: (await Sample.create({ ...values })).id });
    expect(await Sample.findAll({ order: "id" })).toEqual(await Sample.query().orderBy("id"));

    const property = fc.asyncProperty(
      finder,
      async ({ condition: { where, holds }, order, select, page, perPage, returnAs }) => {
        const matches = rows.filter((each) => holds(each) === true);
        const difference = (one, other) =>
          order
            .map(([name, down]) => (rank(name, one[name]) - rank(name, other[name])) * (down ? -1 : 1))
            .find(Boolean) ?? 0;
        const shown = ["id", ...select];
        const expected = slice(matches.toSorted(difference), page, perPage).map((each) =>
          Object.fromEntries(shown.map((name) => [name, each[name]])),
        );
        const options = {
          where,
          order: [...order.map(([name, down]) => `${name} ${down ? "DESC" : "ASC"}`), "id"],
          select: shown,
          page,
          perPage,
          returnAs,
        };
        expect([await Sample.findAll(options), await Sample.findAll(options)]).toEqual([expected, expected]);
        const wholes = matches.flatMap(({ whole }) => whole ?? []);
        expect([await Sample.count({ where }), await Sample.sum("whole", { where })]).toEqual([
          matches.length,
          wholes.length === 0 ? null : wholes.reduce((a, b) => a + b),
        ]);
      },
    );
    await fc.assert(property, { seed: 2026, numRuns: 200 });
  });

  it("answers random finders with children as a filter in memory does", async () => {
    const { Ship } = await db.load();
    const leg = fc.record({
      miles: fc.integer({ min: 0, max: 5 }),
      deletedAt: fc.constantFrom(null, null, new Date(0)),
    });
    const ships = [];
    for (const [tonnage, legs] of fc.sample(
      fc.tuple(fc.integer({ min: 0, max: 3 }), fc.array(leg, { maxLength: 4 })),
      { seed: 3, numRuns: 12 },
    )) {
      const ship = await Ship.create({ name: "s", tonnage });
      ships.push({ ...ship, legs: [] });
      for (const values of legs) ships.at(-1).legs.push(await ship.createLeg({ name: "l", ...values }));
    }

    const options = fc.record({
      least: fc.option(fc.integer({ min: 0, max: 6 }), { freq: 2 }),
      includeSoftDeletes: fc.boolean(),
      page: fc.integer({ min: 0, max: 3 }),
      perPage: fc.integer({ min: 1, max: 6 }),
    });
    const property = fc.asyncProperty(options, async ({ least, includeSoftDeletes, page, perPage }) => {
      const isWanted = (each) =>
        (includeSoftDeletes || each.deletedAt === null) && each.miles >= (least ?? 0);
      const matches = ships
        .map((ship) => ({ ...ship, legs: ship.legs.filter(isWanted) }))
        .filter(({ legs }) => least === null || legs.length > 0);
      const filter = {
        where: least === null ? {} : { "legs.miles": wheels.gte(least) },
        include: "legs",
        includeSoftDeletes,
      };
      expect(await Ship.findAll({ ...filter, order: ["tonnage DESC", "id"], page, perPage })).toEqual(
        slice(
          matches.toSorted((a, b) => b.tonnage - a.tonnage),
          page,
          perPage,
        ),
      );
      expect(await Ship.count(filter)).toBe(matches.length);
    });
    await fc.assert(property, { seed: 2026, numRuns: 80 });
  });
});
