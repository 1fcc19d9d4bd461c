import type { Reference } from "./node.ts";
import { orderSql, type Sort } from "./order.ts";
import type { Query } from "./query.ts";

/** A select list whose columns are called `k0`, `k1`, … */
export function numbered(references: readonly Reference[]): string {
  return references.map(({ sql }, index) => `${sql} as k${index}`).join(", ");
}

/** A `from` clause over `select distinct` of these references, and their column names in that subquery. */
export function distinctRows({ dialect }: Query, references: readonly Reference[], fromAndWhere: string) {
  const inside = references.map((each) => ({ ...each, sql: dialect.distinguishable(each.sql, each.type) }));
  return {
    source: ` from (select distinct ${numbered(inside)}${fromAndWhere}) different`,
    columns: references.map((each, at): Reference => ({ ...each, sql: `k${at}` })),
  };
}

/** Counts the rows, or the distinct values of these references. */
export function countSql(query: Query, distinctIn: readonly Reference[], fromAndWhere: string): string {
  return `select count(*)${distinctIn.length === 0 ? fromAndWhere : distinctRows(query, distinctIn, fromAndWhere).source}`;
}

/** PostgreSQL orders `distinct` rows only by selected columns, so a random order needs an outer query. */
export function shuffledRows(
  query: Query,
  selected: readonly Reference[],
  fromAndWhere: string,
  sorts: readonly Sort[],
) {
  const { source, columns } = distinctRows(query, selected, fromAndWhere);
  const outerSorts = sorts.map((sort) => ({
    ...sort,
    sql: columns[selected.findIndex(({ sql }) => sql === sort.sql)]?.sql ?? sort.sql,
  }));
  return {
    rows: `select ${columns.map(({ sql, type }) => query.dialect.selectable(sql, type)).join(", ")}${source}`,
    orderBy: orderSql(outerSorts, query),
  };
}
