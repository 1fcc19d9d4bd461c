import type Sqlite from "better-sqlite3";
import { addDecimals, compareDecimals, type Decimal, formatDecimal, parseDecimal } from "../decimal.ts";

type Stored = string | number | bigint | null;

/** The digits on each side of the point that {@link orderKey} has room for. */
const ORDER_DIGITS = 70;

const decimalOf = (stored: Stored): Decimal | undefined => parseDecimal(String(stored));

/** Text that sorts as the number does. Adding a huge constant does away with the sign. */
function orderKey(stored: Stored): string | null {
  const decimal = decimalOf(stored);
  if (decimal === undefined) return null;
  return formatDecimal(
    addDecimals(decimal, { units: 5n * 10n ** BigInt(ORDER_DIGITS), scale: 0 }),
    ORDER_DIGITS,
  );
}

function addAggregate(
  connection: Sqlite.Database,
  name: string,
  merge: (a: Decimal, b: Decimal) => Decimal,
): void {
  // The driver's typings give the running result and each value one type.
  const step = (soFar: Stored, stored: Stored): Stored => {
    const [before, next] = [decimalOf(soFar), decimalOf(stored)];
    if (next === undefined) return soFar;
    return formatDecimal(before === undefined ? next : merge(before, next));
  };
  connection.aggregate<Stored>(name, { start: null, step, safeIntegers: true, deterministic: true });
}

/** Gives SQLite what the other databases have: exact decimal arithmetic, and lower case beyond ASCII. */
export function addFunctions(connection: Sqlite.Database): void {
  const options = { deterministic: true, safeIntegers: true };
  connection.function("unicode_lower", options, (text: Stored) =>
    text === null ? null : String(text).toLowerCase(),
  );
  connection.function("decimal_order", options, orderKey);
  addAggregate(connection, "decimal_sum", addDecimals);
  addAggregate(connection, "decimal_min", (a, b) => (compareDecimals(a, b) <= 0 ? a : b));
  addAggregate(connection, "decimal_max", (a, b) => (compareDecimals(a, b) >= 0 ? a : b));
}
