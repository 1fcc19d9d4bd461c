import type { ColumnType } from "../../database/schema/schema.ts";
import { formText } from "./form-text.ts";
import { NOT_A_YEAR } from "./parse-date.ts";
import { plainText } from "./plain-text.ts";
import { Problem } from "./problem.ts";

const POINT_IN_WHOLE = new Problem(
  "[property] must be a whole number, without a point between the thousands",
  "validatesNumericalityOf",
);

/**
 * Rejects `1.000`, which is one or a thousand depending on the country,
 * unless the column has three decimals or more.
 */
export function thousandsProblem(text: string, { kind, scale = Infinity }: ColumnType): Problem | undefined {
  const decimals = kind === "integer" || kind === "bigint" ? 0 : kind === "decimal" ? scale : Infinity;
  if (decimals >= 3 || !/^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(plainText(text))) return undefined;
  if (decimals === 0) return POINT_IN_WHOLE;
  return new Problem(
    `[property] can have at most ${decimals} digits after the point, and no point between the thousands`,
  );
}

/**
 * A browser's date field sends the typed year `26` as `0026`. So a year under 1000 is accepted only if it is the
 * year of `known`, the value that the form was showing.
 */
export function yearProblem(
  read: unknown,
  known: unknown,
  { kind }: ColumnType,
  timeZone: string,
): Problem | undefined {
  if (kind !== "date" && kind !== "datetime") return undefined;
  const yearOf = (value: unknown): string => formText(value, kind, timeZone).slice(0, 4);
  const year = yearOf(read);
  return year.startsWith("0") && year !== yearOf(known) ? NOT_A_YEAR : undefined;
}
