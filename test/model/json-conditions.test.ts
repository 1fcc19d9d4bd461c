import { beforeAll, describe, expect, it } from "vitest";
import { Model, not, oneOf, sql } from "../../framework/index.ts";
import { existingDatabase, ids, knownKinds } from "./existing-database.ts";
import { messages, sent } from "./harbour.ts";

const STORED = [
  `'{"b": [1.0, "x"], "a": {"d": true, "c": null}}'`,
  `'{"a": {"c": null}}'`,
  `'[1, 2]'`,
  `'"Oslo"'`,
  `'5'`,
  `'"5"'`,
  `'true'`,
  `'{"id": 12345678901234567890}'`,
  `'{"id": 12345678901234567891}'`,
  `'null'`,
  "null",
];

const CASES = knownKinds.flatMap((kind) =>
  (kind === "PostgreSQL" ? ["json", "jsonb"] : ["json"]).map((type) => ({ kind, type })),
);

describe.each(CASES)("a $type column on $kind", ({ kind, type }) => {
  const db = existingDatabase(kind);
  let Row;
  const found = async (where) => ids(await Row.findAll({ where, order: "id" }));

  beforeAll(async () => {
    await db.run(
      `create table documents (id integer primary key, v ${type})`,
      `insert into documents values ${STORED.map((value, at) => `(${at + 1}, ${value})`).join()}`,
    );
    class Document extends Model {
      static init() {
        this.validatesUniquenessOf("v");
      }
    }
    Row = (await db.load({ Document }))("document");
  });

  it("is found by its value, whatever the spacing and the order of keys", async () => {
    expect(await found({ v: { a: { c: null, d: true }, b: [1, "x"] } })).toEqual([1]);
    for (const [at, v] of [{ a: { c: null } }, [1, 2], "Oslo", 5, "5", true].entries())
      expect(await found({ v })).toEqual([at + 2]);
    for (const v of [{}, [2, 1], "oslo", "[1,2]", 1, false, "\0"]) expect(await found({ v })).toEqual([]);
  });

  it("is found when another program has escaped its text", async () => {
    for (const text of [String.raw`"\u00e9/"`, String.raw`"\u00e9\/"`]) {
      await db.knex("documents").insert({ id: 30, v: text });
      const rows = await found({ v: "é/" });
      await db.run("delete from documents where id = 30");
      expect(rows).toEqual([30]);
    }
  });

  it("tells long numbers apart", async () => {
    for (const id of [8, 9]) expect(await found({ v: (await Row.findByKey(id)).v })).toEqual([id]);
  });

  it("finds JSON's null as null, which is how it is read", async () => {
    expect(await found({ v: null })).toEqual([10, 11]);
    expect(await found({ v: not(null) })).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
  });

  it("works with `oneOf`, `not` and a uniqueness validation", async () => {
    expect(await found({ v: oneOf(["Oslo", 5, null]) })).toEqual([4, 5, 10, 11]);
    expect(await found(not({ v: oneOf([[1, 2], "Oslo", null]) }))).toEqual([1, 2, 5, 6, 7, 8, 9]);
    expect(messages(await Row.create({ id: 20, v: [1, 2] }))).toEqual(["V has already been taken"]);
  });

  it("refuses nested params and a missing value", async () => {
    await expect(found({ v: sent({ a: "1" }) })).rejects.toThrow("a list or an object");
    await expect(found({ v: undefined })).rejects.toThrow("is missing");
  });

  it.skipIf(kind === "PostgreSQL" && type === "json")(
    "leaves `=` in a template to the database",
    async () => {
      expect(await found(sql`v = '[1, 2]'`)).toEqual([3]);
    },
  );
});
