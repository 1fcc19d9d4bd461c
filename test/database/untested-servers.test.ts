// No SQL Server or Oracle runs here, so these check the SQL that their adapters write, and not what it does.
import { describe, expect, it } from "vitest";
import { MemoryCacheStore } from "../../framework/cache/memory-store.ts";
import { queryCacheFor } from "../../framework/cache/queries.ts";
import { defaultCacheSettings } from "../../framework/cache/settings.ts";
import { diagnoseOracle, oracleCatalog, OracleDialect } from "../../framework/database/adapters/oracle.ts";
import {
  diagnoseSqlServer,
  sqlServerCatalog,
  SqlServerDialect,
} from "../../framework/database/adapters/sql-server.ts";
import { Database } from "../../framework/database/database.ts";
import { knexDialect } from "../../framework/database/connections/knex-client.ts";
import { defaultDatabaseSettings } from "../../framework/database/settings.ts";
import { contains, gt, Model, oneOf, transaction } from "../../framework/index.ts";
import { ModelRegistry } from "../../framework/model/registry.ts";
import { defaultModelSettings } from "../../framework/model/settings.ts";
import { openDatabases } from "../support/databases.ts";

/** Models on a real dialect and catalog, over a connection that records what it is sent. */
async function recorded(dialect, catalog, client, [integer, text, decimal]) {
  const columns = [
    ["ships", "id", integer, 0, 0, 1, 0],
    ["ships", "name", text, 1, 0, 0, 0],
    ["ships", "price", decimal, 1, 0, 0, 0],
    ["legs", "id", integer, 0, 0, 1, 0],
    ["legs", "shipId", integer, 1, 0, 0, 0],
  ];
  const answers: unknown[] = [columns, ["ships", "legs"].map((table) => [table, "pk", "primary", "id"])];
  const sent: string[] = [];
  const execute = (_connection, { sql }) => {
    if (answers.length > 0) return { rows: answers.shift(), count: 0 };
    sent.push(sql);
    return { rows: [], count: 1, generatedKey: "7" };
  };
  const adapter = {
    dialect,
    catalog,
    execute,
    knexConfig: {},
    knexClient: knexDialect(client, {}),
    soleConnection: {},
  };
  const database = new Database(
    { name: "app", url: "", root: "", settings: defaultDatabaseSettings },
    adapter as never,
  );
  class Ship extends Model {
    static init() {
      this.hasMany("legs");
    }
  }
  const settings = { ...defaultModelSettings, ...defaultCacheSettings };
  const classes = new Map([["Ship", Ship]]);
  await ModelRegistry.load({
    databases: { default: database } as never,
    classes,
    settings,
    argumentDefaults: {},
    cache: queryCacheFor(new MemoryCacheStore(settings), settings),
  });

  await Ship.findAll({
    where: { name: contains("a"), id: oneOf([1, 2]) },
    order: "name DESC",
    page: 2,
    count: 50,
  });
  await Ship.findOne({ select: "name", where: { "legs.id": gt(1) } });
  await Ship.exists();
  await transaction(async () => {
    await transaction(async () => (await Ship.deleteAll({ where: { id: 1 }, transaction: "none" })) && false);
    await Ship.create({ name: "Ada" }, { transaction: "none" });
  });
  return sent;
}

const error = (message, members) => Object.assign(new Error(message), members);

describe("SQL Server", () => {
  it("writes its own SQL", async () => {
    expect(
      await recorded(new SqlServerDialect(), sqlServerCatalog, "mssql", [
        "int",
        "nvarchar(20)",
        "decimal(10,2)",
      ]),
    ).toMatchInlineSnapshot(`
      [
        "select [ships].[id], [ships].[name], convert(varchar(50), [ships].[price], 2) from [ships] where lower([ships].[name]) like lower(replace(@p1, '[', '\\[')) escape '\\' and [ships].[id] in (select value from openjson(@p2)) order by [ships].[name] desc, [ships].[id] offset @p3 rows fetch next 10 rows only",
        "select [ships].[name], [ships].[id] from [ships] left join [legs] on [legs].[shipId] = [ships].[id] inner join (select [ships].[id] as k0 from [ships] left join [legs] on [legs].[shipId] = [ships].[id] where [legs].[id] > @p1 group by [ships].[id] order by [ships].[id] offset 0 rows fetch next 1 rows only) chosen on chosen.k0 = [ships].[id] where [legs].[id] > @p2 order by [ships].[id], [legs].[id]",
        "select 1 from [ships] order by (select null) offset 0 rows fetch next 1 rows only",
        "set transaction isolation level read committed",
        "begin transaction",
        "save transaction wheels_1",
        "delete from [ships] where [ships].[id] = @p1",
        "rollback transaction wheels_1",
        "declare @key table (value nvarchar(450)); insert into [ships] ([name]) output inserted.[id] into @key values (@p1); select value from @key",
        "select [ships].[id], [ships].[name], convert(varchar(50), [ships].[price], 2) from [ships] where [ships].[id] = @p1 order by (select null) offset 0 rows fetch next 1 rows only",
        "commit",
      ]
    `);
  });

  it("reads its types and errors", () => {
    const kinds = ["bit", "money", "datetime2(3)", "uniqueidentifier", "varbinary"].map(
      (type) => sqlServerCatalog.columnType(type, "", "").kind,
    );
    expect(kinds).toEqual(["boolean", "decimal", "datetime", "text", "binary"]);
    expect(
      diagnoseSqlServer(error("Violation of UNIQUE KEY constraint 'ships_name'.", { number: 2627 })),
    ).toEqual({ kind: "unique", constraint: "ships_name" });
    expect(diagnoseSqlServer(error("", { code: "ESOCKET" }))).toBe("unavailable");
  });
});

describe("Oracle", () => {
  it("writes its own SQL", async () => {
    expect(
      await recorded(new OracleDialect(), oracleCatalog, "oracledb", [
        "NUMBER(38,0)",
        "VARCHAR2(20)",
        "NUMBER(10,2)",
      ]),
    ).toMatchInlineSnapshot(`
      [
        "select "ships"."id", "ships"."name", to_char("ships"."price") from "ships" where lower("ships"."name") like lower(:1) escape '\\' and "ships"."id" in (select member from json_table(:2, '$[*]' columns (member varchar2(4000) path '$'))) order by "ships"."name" desc nulls last, "ships"."id" offset :3 rows fetch next 10 rows only",
        "select "ships"."name", "ships"."id" from "ships" left join "legs" on "legs"."shipId" = "ships"."id" inner join (select "ships"."id" as k0 from "ships" left join "legs" on "legs"."shipId" = "ships"."id" where "legs"."id" > :1 group by "ships"."id" order by "ships"."id" offset 0 rows fetch next 1 rows only) chosen on chosen.k0 = "ships"."id" where "legs"."id" > :2 order by "ships"."id", "legs"."id" nulls first",
        "select 1 from "ships" offset 0 rows fetch next 1 rows only",
        "set transaction isolation level read committed",
        "savepoint wheels_1",
        "delete from "ships" where "ships"."id" = :1",
        "rollback to savepoint wheels_1",
        "insert into "ships" ("name") values (:1) returning "id" into :generated_key",
        "select "ships"."id", "ships"."name", to_char("ships"."price") from "ships" where "ships"."id" = :1 offset 0 rows fetch next 1 rows only",
        "commit",
      ]
    `);
  });

  it("reads its types and errors", () => {
    const kinds = ["NUMBER(1,0)", "NUMBER(20,0)", "NUMBER", "BINARY_DOUBLE", "CLOB"].map(
      (type) => oracleCatalog.columnType(type, "", "").kind,
    );
    expect(kinds).toEqual(["boolean", "bigint", "decimal", "float", "text"]);
    expect(
      diagnoseOracle(error("ORA-00001: unique constraint (SHOP.SHIPS_NAME) violated", { errorNum: 1 })),
    ).toEqual({ kind: "unique", constraint: "SHIPS_NAME" });
    expect(diagnoseOracle(error("", { code: "NJS-503" }))).toBe("unavailable");
  });
});

it.each([
  ["mssql", "tedious"],
  ["oracle", "oracledb"],
])("says which driver to install for %s", async (scheme, driver) => {
  await expect(openDatabases(`${scheme}://shop@localhost/shop`)).rejects.toMatchObject({
    suggestion: `Run \`npm install ${driver}\`.`,
  });
});
