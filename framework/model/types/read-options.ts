import type { OneOrMany } from "../../support/utilities/lists.ts";
import type { FromRequest } from "../../support/request-data.ts";
import type { PageNumber } from "../pagination.ts";
import type { Sql } from "../query/fragments/sql.ts";
import type { ColumnName, Named } from "./names.ts";
import type { Include } from "./results.ts";
import type { Path, Where } from "./where.ts";

type KeyPart = string | number | bigint | Date | Buffer | FromRequest | null | undefined;

/** A primary key: one value, the parts of a composite one as a list or joined by commas, or a record. */
export type Key<Name> = KeyPart | readonly KeyPart[] | Named<Name>;

/** A property with an optional direction, `random`, or an `sql` template. */
export type Order<Name> = Path<Name> | `${Path<Name>} ${"ASC" | "DESC" | "asc" | "desc"}` | "random" | Sql;

export interface ReadOptions {
  /** Keeps the result across requests for so many minutes; true for `defaultCacheTime`. Writes do not expire it. */
  readonly cache?: number | boolean | undefined;
  /** Asks the database even if the result is cached. */
  readonly reload?: boolean | undefined;
  /** Also sees the rows that were soft-deleted. */
  readonly includeSoftDeletes?: boolean | undefined;
  /** The model's Objection modifiers that narrow the rows. */
  readonly modifiers?: OneOrMany<string> | undefined;
}

export interface WhereOption<Name> {
  /** Which records: `{ city: "Oslo", age: gte(18) }`, or an `sql` template. */
  readonly where?: Where<Name> | undefined;
}

export interface FilterOptions<Name> extends ReadOptions, WhereOption<Name> {
  /** Associations to join. One with an inner join leaves out the records that lack it. */
  readonly include?: OneOrMany<Include<Name>> | undefined;
}

export interface FindByKeyOptions<Selected, Included, As, Attaches> extends ReadOptions {
  /** The properties to load. Default: all. `legs.name` narrows an included association. */
  readonly select?: OneOrMany<Selected> | undefined;
  /** The associations to load with each record: `["port", "legs(crew)"]`. */
  readonly include?: OneOrMany<Included> | undefined;
  /** `query` gives flat rows, one for each joined row, rather than records. */
  readonly returnAs?: As;
  /** False joins the included associations without loading them. */
  readonly returnIncluded?: Attaches;
  /** False skips `afterFind` and `afterInitialization`. */
  readonly callbacks?: boolean | undefined;
}

export interface OrderOption<Name> {
  /** `"name"`, `["age DESC", "name"]` or `"random"`. Null sorts first. */
  readonly order?: OneOrMany<Order<Name>> | undefined;
}

export interface FindOneOptions<Name, Selected, Included, As, Attaches>
  extends FindByKeyOptions<Selected, Included, As, Attaches>, WhereOption<Name>, OrderOption<Name> {}

export interface FindEndOptions<Name, Selected, Included, As, Attaches>
  extends FindByKeyOptions<Selected, Included, As, Attaches>, WhereOption<Name> {
  /** What to sort by. Default: the primary key. */
  readonly property?: ColumnName<Name> | undefined;
}

export interface PageOptions {
  /** The page to give, from 1. When the option is there but its value is no number, page 1. */
  readonly page?: PageNumber;
  /** Default 10. */
  readonly perPage?: number | undefined;
  /** The total number of records, if you know it, which spares a query. */
  readonly count?: number | undefined;
  /** The name under which `pagination` finds the totals. Default `query`. */
  readonly handle?: string | undefined;
  /** The most records, or flat rows, to give. */
  readonly maxRows?: number | undefined;
}

export interface FindAllOptions<Name, Selected, Included, As, Attaches>
  extends FindOneOptions<Name, Selected, Included, As, Attaches>, PageOptions {
  /** Gives each combination of the selected values once. */
  readonly distinct?: boolean | undefined;
  /** Gives one result for each combination of these. `select` defaults to them. */
  readonly group?: OneOrMany<Selected> | undefined;
}

export interface FindEachOptions<Name, Selected, Included>
  extends
    Pick<
      FindByKeyOptions<Selected, Included, never, never>,
      "select" | "include" | "callbacks" | "includeSoftDeletes" | "modifiers"
    >,
    WhereOption<Name> {
  /** How many records to hold at a time. Default 1,000. */
  readonly batchSize?: number | undefined;
}

export interface FindKeysOptions<Name> extends FilterOptions<Name>, OrderOption<Name>, PageOptions {}

export interface ExistsOptions<Name> extends FilterOptions<Name> {
  /** A primary key, in place of `where`. */
  readonly key?: Key<Name>;
}

export interface CountOptions<Name, Group> extends FilterOptions<Name> {
  /** Gives a row for each combination of these properties. */
  readonly group?: OneOrMany<Group> | undefined;
}

export interface StatisticOptions<Name, Group, IfNull> extends CountOptions<Name, Group> {
  /** What to give when there are no values. Default null. */
  readonly ifNull?: IfNull;
}

export interface SumOptions<Name, Group, IfNull> extends StatisticOptions<Name, Group, IfNull> {
  /** Takes each value once. */
  readonly distinct?: boolean | undefined;
}

export type ReturnAs = "objects" | "object" | "query";
