import { afterAll, describe, expect, test } from "vitest";
import { databaseKinds } from "../support/databases.ts";
import { FIXTURES } from "./alteration-fixtures.ts";
import { fixtureCopies } from "./fixture-copies.ts";

const GONE = null;
const alter =
  (change, table = "items") =>
  (db) =>
    db.schema.alterTable(table, (builder) => change(builder, db));

/** The facts of a new column, whatever the database calls its type. */
const added = (name, more = {}) => ({
  [`${name} type`]: /./,
  [`${name} required`]: /0/,
  [`${name} other`]: /^/,
  [`${name} rows`]: /^\[null,null\]$/,
  ...Object.fromEntries(Object.entries(more).map(([fact, value]) => [`${name} ${fact}`, value])),
});
const dropped = (name) => Object.fromEntries(Object.keys(added(name)).map((fact) => [fact, GONE]));
const NOW = { required: /1/, default: /current_timestamp/i, rows: /^\["20.*","20.*"\]$/ };

/** Each alteration, and every fact that it changes. */
function alterations(kind): [string, (db) => unknown, Record<string, RegExp | null>][] {
  const on = (kinds, facts) => (kinds.includes(kind) ? facts : {});
  const ownerIndex = { "index items_editor_id_foreign": /editor_id/ };
  return [
    ["adds a column", alter((t) => t.string("fresh")), added("items.fresh")],
    [
      "adds a required column with a default",
      alter((t) => t.text("fresh").notNullable().defaultTo("it's?")),
      added("items.fresh", { required: /1/, default: /'it['\\]'s\?'/, rows: /^\["it's\?","it's\?"\]$/ }),
    ],
    [
      "adds a referencing column",
      alter((t) => t.integer("buyer_id").references("owners.id").onDelete("cascade")),
      {
        ...added("items.buyer_id"),
        "items foreign key buyer_id": /owners.*cascade/i,
        ...on(["MySQL"], { "index items_buyer_id_foreign": /buyer_id/ }),
      },
    ],
    [
      "adds time stamps",
      alter((t) => t.timestamps(true, true)),
      { ...added("items.created_at", NOW), ...added("items.updated_at", NOW) },
    ],
    [
      "adds and drops time stamps",
      (db) => alter((t) => t.timestamps())(db).then(() => alter((t) => t.dropTimestamps())(db)),
      {},
    ],
    ["drops a column", alter((t) => t.dropColumn("spare")), dropped("items.spare")],
    [
      "drops a column with the indexes and checks that use it",
      alter((t) => t.dropColumn("legacy")),
      {
        ...dropped("items.legacy"),
        "index title_legacy": GONE,
        "check sane_legacy": GONE,
        ...on(["SQLite", "PostgreSQL"], { "index legacy_only": GONE }),
      },
    ],
    [
      "drops a referencing column",
      alter((t) => t.dropColumn("parent_id")),
      {
        ...dropped("items.parent_id"),
        "items foreign key parent_id": GONE,
        ...on(["MySQL"], { "index items_parent": GONE }),
      },
    ],
    ["drops a column beside a text key", alter((t) => t.dropColumn("extra"), "tags"), dropped("tags.extra")],
    [
      "drops a column of a table with no key",
      alter((t) => t.dropColumn("extra"), "logs"),
      dropped("logs.extra"),
    ],
    [
      "lengthens a column",
      alter((t) => t.string("code", 40).notNullable().alter()),
      { "items.code type": /40/ },
    ],
    [
      "changes a default",
      alter((t) => t.text("body").defaultTo("hi").alter({ alterType: false })),
      { "items.body default": /'hi'/ },
    ],
    [
      "changes a type but not the nullability",
      alter((t) => t.string("code", 40).alter({ alterNullable: false })),
      { "items.code type": /40/ },
    ],
    [
      "changes a column that a view reads",
      alter((t) => t.specificType("price", "integer").notNullable().defaultTo(6).alter()),
      { "items.price required": /1/, "items.price default": /6/ },
    ],
    [
      "makes a time required",
      alter((t, db) => t.datetime("touched").notNullable().defaultTo(db.fn.now()).alter()),
      {
        "items.touched required": /1/,
        ...on(["SQLite"], { "items.touched default": /^CURRENT_TIMESTAMP$/ }),
      },
    ],
    [
      "makes JSON required",
      alter((t) => t.jsonb("data").notNullable().alter()),
      { "items.data required": /1/ },
    ],
    [
      "widens a generated column",
      alter((t) => t.bigInteger("doubled").alter()),
      { "items.doubled type": /bigint/, ...on(["PostgreSQL"], { "items.doubled rows": /20.*40/ }) },
    ],
    ["restates the key", alter((t) => t.integer("id").alter()), {}],
    ["restates the key as counting", alter((t) => t.increments("id").alter()), {}],
    [
      "adds a member to an enum",
      alter((t) => t.enu("status", ["draft", "live", "gone"]).defaultTo("draft").alter()),
      { "items.status members": /draft.*live.*gone/ },
    ],
    ["allows null", alter((t) => t.setNullable("title")), { "items.title required": /0/ }],
    [
      "allows null in a column with a collation",
      alter((t) => t.setNullable("code")),
      { "items.code required": /0/, ...on(["SQLite"], { "items.code conflict": GONE }) },
    ],
    ...["price", "body", "data", "status", "touched", ...(kind === "MySQL" ? ["hidden", "mood"] : [])].map(
      (name): [string, (db) => unknown, Record<string, RegExp>] => [
        `forbids null in ${name}`,
        alter((t) => t.dropNullable(name)),
        { [`items.${name} required`]: /1/ },
      ],
    ),
    ["adds an index", alter((t) => t.index(["spare", "title"], "fresh")), { "index fresh": /spare.*title/ }],
    ["drops an index", alter((t) => t.dropIndex([], "by_price")), { "index by_price": GONE }],
    [
      "adds a unique index",
      alter((t) => t.unique(["spare"], { indexName: "fresh" })),
      { "index fresh": /spare/ },
    ],
    ["adds and drops a unique index", alter((t) => t.unique(["spare"]).dropUnique(["spare"])), {}],
    [
      "adds a foreign key",
      alter((t) => t.foreign("editor_id").references("owners.id").onDelete("set null")),
      { "items foreign key editor_id": /owners.*set null/i, ...on(["MySQL"], ownerIndex) },
    ],
    [
      "drops a foreign key",
      alter((t) => t.dropForeign([], "items_owner")),
      { "items foreign key owner_id,region": GONE },
    ],
    ["adds a primary key", alter((t) => t.primary(["line"]), "logs"), { "logs primary key": /line/ }],
    [
      "adds a check",
      alter((t) => t.check("?? > ?", ["spare", 0], "fresh")),
      { "check fresh": /spare.? > 0/ },
    ],
    [
      "adds a check to a column",
      alter((t) => t.integer("spare").checkPositive("fresh").alter({ alterType: false })),
      { "check fresh": /spare.? > 0/ },
    ],
    [
      "drops checks",
      alter((t) => t.dropChecks(["sane_price", "sane_legacy"])),
      { "check sane_price": GONE, "check sane_legacy": GONE },
    ],
    [
      "comments on the table",
      alter((t) => t.comment("Who's?")),
      on(["PostgreSQL", "MySQL"], { "items comment": /^Who's\?$/ }),
    ],
    [
      "comments on a column",
      alter((t) => t.string("code", 20).notNullable().comment("Who's?").alter()),
      on(["PostgreSQL", "MySQL"], { "items.code comment": /^Who's\?$/ }),
    ],
    [
      "drops a primary key",
      (db) =>
        alter((t) => t.primary(["line"]), "logs")(db).then(() => alter((t) => t.dropPrimary(), "logs")(db)),
      {},
    ],
  ];
}

describe.concurrent.each(databaseKinds.filter((kind) => kind in FIXTURES))(
  "a migration on %s changes nothing else when it",
  (kind) => {
    const copies = fixtureCopies(kind);
    afterAll(copies.drop);

    /** The facts as they would read had `to` always been called `from`. A database may put the new name in quotes. */
    const spelt = (facts, to, from) =>
      Object.fromEntries(
        Object.entries<string>(facts).map((fact) =>
          fact.map((text) => text.replaceAll(to, from).replaceAll('"', "")),
        ),
      );

    test.each(alterations(kind))("%s", async (_, change, expected) => {
      const { after, changed, error } = await copies.migrate(change);
      expect(error).toBeUndefined();
      expect(Object.fromEntries(changed.map((name) => [name, after[name] ?? GONE]))).toEqual(
        Object.fromEntries(
          Object.entries(expected).map(([name, value]) => [name, value && expect.stringMatching(value)]),
        ),
      );
    });

    test.each(["title", "code", "body", "data", "status", "touched", "doubled", "owner_id"])(
      "renames %s",
      async (name) => {
        const renamed = `${name}_renamed`;
        const { before, after, error } = await copies.migrate(alter((t) => t.renameColumn(name, renamed)));
        expect(error).toBeUndefined();
        expect(after[`items.${renamed} rows`]).toBe(before[`items.${name} rows`]);
        expect(spelt(after, renamed, name)).toEqual(spelt(before, renamed, name));
      },
    );

    test("renames the table", async () => {
      const { before, after, error } = await copies.migrate(
        (db) => db.schema.renameTable("items", "goods"),
        "goods",
      );
      expect(error?.message).toBe(
        kind === "MySQL" ? "The migrations ran, but broke the view `priced`." : undefined,
      );
      expect(after["goods.id rows"]).toBe("[1,2]");
      expect(spelt(after, "goods", "items")).toEqual(spelt(before, "goods", "items"));
    });

    test.each(
      [
        ["would cut a value short", alter((t) => t.string("line", 3).notNullable().alter(), "logs")],
        ["would forbid a null that is there", alter((t) => t.dropNullable("parent_id"))],
        ["would remove a member that is used", alter((t) => t.enu("status", ["live"]).alter())],
        ["would add a key that rows break", alter((t) => t.foreign("price").references("owners.id"))],
        ["would drop what a generated column needs", alter((t) => t.dropColumn("price"))],
        ["would drop a key that is referred to", alter((t) => t.dropColumn("region"), "owners")],
        ["names no column", alter((t) => t.string("titel").alter())],
      ].slice(kind === "SQLite" ? 1 : 0),
    )("fails, as it %s", async (_, change) => {
      const { before, after, error } = await copies.migrate(change);
      expect(error?.message).toContain("The database is as it was.");
      expect(after).toEqual(before);
    });
  },
);
