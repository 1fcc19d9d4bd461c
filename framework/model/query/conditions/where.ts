import { incorrectArguments } from "../../../support/error.ts";
import { ALWAYS, conditionSql, NEVER } from "./condition.ts";
import { fragmentSql } from "../fragments/fragment.ts";
import { isPlainObject, Junction } from "./operators.ts";
import type { Query } from "../planning/query.ts";
import { Sql } from "../fragments/sql.ts";

/** Blank for a condition that every row meets. */
function anyConditionSql(where: unknown, query: Query): string {
  if (isPlainObject(where)) {
    let text = "";
    for (const name in where) text += (text && " and ") + conditionSql(query.use(name), where[name], query);
    return text;
  }
  if (where instanceof Sql) return `(${fragmentSql(where, query)})`;
  if (where instanceof Junction) {
    const parts = where.conditions.map((condition) => anyConditionSql(condition, query));
    if (where.name === "and") return parts.filter((part) => part !== "").join(" and ");
    const either = parts.map((part) => part || ALWAYS).join(" or ") || NEVER;
    return where.name === "not" ? `not (${either})` : `(${either})`;
  }
  throw incorrectArguments(
    "`where` must be an object that was written in code, or an `sql` template.",
    "Write `{ city: this.params.city }` or sql`city = ${city}`. Plain text and request data could carry a visitor's own conditions.",
  );
}

/** The query's `where` clause, with the test that hides soft-deleted rows. It may be blank. */
export function whereSql(query: Query): string {
  const { filter, definition, root } = query;
  const given = filter.where === undefined ? "" : anyConditionSql(filter.where, query);
  if (definition.deletedAt === undefined || filter.includeSoftDeletes) return given && ` where ${given}`;
  return ` where ${given && `${given} and `}${root.reference(definition.deletedAt).sql} is null`;
}
