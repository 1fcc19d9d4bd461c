import { encode } from "../../database/values.ts";
import { incorrectArguments } from "../../support/error.ts";
import { listOf } from "../../support/lists.ts";
import { invalidValue } from "../errors.ts";
import { limitProblem } from "../values/limits.ts";
import { Problem } from "../values/problem.ts";
import { isStorableText, readNumber, readValue } from "../values/read.ts";
import type { Reference } from "./node.ts";
import { Operator } from "./operators.ts";
import type { Query } from "./query.ts";

export const NEVER = "1 = 0";
export const ALWAYS = "1 = 1";

/** Refuses what could turn a request's value into an operator, or drop a condition. */
export function checkSingle(value: unknown, name: string): void {
  if (value === undefined) {
    throw invalidValue(
      `The value for \`${name}\` in a condition is missing.`,
      "Leave the condition out, or use `null` to find the rows that have no value.",
    );
  }
  if (
    typeof value === "object"
      ? value === null || value instanceof Date || value instanceof Uint8Array
      : typeof value !== "function"
  )
    return;
  throw invalidValue(
    `The value for \`${name}\` in a condition is a list or an object.`,
    "Give one value, or an operator such as `oneOf([…])`.",
  );
}

/** A value as its column holds it. There is none for one that the column could not hold, and so equals no row's. */
function comparand({ property, type }: Reference, value: unknown, { timeZone }: Query): unknown {
  checkSingle(value, property.name);
  if (type.kind === "json") {
    throw incorrectArguments(
      `\`${property.name}\` holds JSON, which databases compare in different ways.`,
      "Use an `sql` template with your database's JSON functions.",
    );
  }
  const read = readValue(value, type, timeZone);
  if (read === null || read instanceof Problem) return undefined;
  // SQLite lets other programs store longer text than a column allows.
  const isLimited = type.kind !== "text" || type.values !== undefined;
  return isLimited && limitProblem(read, type) ? undefined : encode(read, type.kind);
}

function compare({ sql, type }: Reference, operator: string, value: unknown, query: Query): string {
  return `${query.dialect.comparable(sql, type)} ${operator} ${query.dialect.comparable(query.bind(value), type)}`;
}

/** The whole number that gives the same answer in a comparison with whole numbers: `> 1.5` is `> 1`. */
function wholeBound(operator: string, value: unknown): bigint | Problem {
  const number = readNumber(value);
  if (number instanceof Problem) return number;
  const unit = 10n ** BigInt(number.scale);
  const floor = number.units / unit - (number.units % unit < 0n ? 1n : 0n);
  return number.scale > 0 && (operator === ">=" || operator === "<") ? floor + 1n : floor;
}

function rangeCondition(reference: Reference, operator: string, value: unknown, query: Query): string {
  const { property, type, sql } = reference;
  checkSingle(value, property.name);
  if (value === null) return NEVER;
  const isWhole = type.kind === "integer" || type.kind === "bigint";
  const bound = isWhole ? wholeBound(operator, value) : readValue(value, type, query.timeZone);
  if (bound === null || bound instanceof Problem) {
    const cause = (bound?.message ?? "[property] is blank").replace("[property]", "the value");
    throw invalidValue(
      `\`${property.name}\` cannot be compared, as ${cause}.`,
      "Give a value of the column's type.",
    );
  }
  if (typeof bound === "bigint" && type.range !== undefined && limitProblem(bound, type)) {
    return bound > type.range[1] === operator.startsWith("<") ? `${sql} is not null` : NEVER;
  }
  return compare(reference, operator, encode(bound, type.kind), query);
}

function likeCondition({ sql, property }: Reference, { name, operand }: Operator, query: Query): string {
  checkSingle(operand, property.name);
  const text = typeof operand === "string" || typeof operand === "number" ? String(operand) : undefined;
  if (text === undefined || !isStorableText(text)) return NEVER;
  // PostgreSQL refuses a pattern that ends in a backslash which escapes nothing.
  const pattern =
    name === "like"
      ? text.replace(/\\[^]?/g, (escape) => escape.padEnd(2, "\\"))
      : `${text.replace(/[\\%_]/g, "\\$&")}%`;
  return query.dialect.like(sql, query.bind(name === "contains" ? `%${pattern}` : pattern));
}

function listCondition(reference: Reference, list: readonly unknown[], query: Query): string {
  const { sql, type } = reference;
  const members = list
    .map((value) => comparand(reference, value, query))
    .filter((value) => value !== undefined);
  const test = members.length === 0 ? NEVER : query.dialect.oneOf(sql, query.bind(members), type);
  return list.includes(null) ? `(${test} or ${sql} is null)` : test;
}

/** The SQL that tests one property against a value or an operator. */
export function conditionSql(reference: Reference, test: unknown, query: Query): string {
  if (test === null) return `${reference.sql} is null`;
  if (!(test instanceof Operator)) {
    const value = comparand(reference, test, query);
    return value === undefined ? NEVER : compare(reference, "=", value, query);
  }
  const { name, operand } = test;
  switch (name) {
    case "not":
      return operand === null
        ? `${reference.sql} is not null`
        : `not (${conditionSql(reference, operand, query)})`;
    case "oneOf":
      return listCondition(reference, listOf(operand), query);
    case "between": {
      const [low, high] = listOf(operand);
      return `(${rangeCondition(reference, ">=", low, query)} and ${rangeCondition(reference, "<=", high, query)})`;
    }
    case "like":
    case "contains":
    case "startsWith":
      return likeCondition(reference, test, query);
    default:
      return rangeCondition(reference, name, operand, query);
  }
}
