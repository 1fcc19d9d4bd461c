import type { Column, ColumnKind } from "../../database/schema/schema.ts";
import { upperFirst } from "../../support/text/names.ts";
import { inWords } from "./names.ts";
import { quote } from "./templates.ts";

type Pair = readonly [string | number | boolean, string | number | boolean];

const SAMPLES: Partial<Record<ColumnKind, Pair>> = {
  integer: [3, 4],
  bigint: [3, 4],
  float: [1.5, 2.5],
  boolean: [true, false],
  date: ["2030-01-15", "2030-02-20"],
  time: ["09:30", "14:45"],
  datetime: ["2030-01-15T09:30", "2030-02-20T14:45"],
  json: ["[1]", "[2]"],
};

/** Two valid form values for a column: one for a test to create a row with, and one to update it with. */
export function samplesFor({ kind, name, values, isUuid, maxLength, precision, scale, range }: Column): Pair {
  if (values) return [values[0] ?? "", values.at(-1) ?? ""];
  if (isUuid) return ["00000000-0000-4000-8000-000000000001", "00000000-0000-4000-8000-000000000002"];
  // MySQL's `year` has a range that starts at 1901, and other databases often have a check like it.
  const [least = 0n, greatest = 9999n] = range ?? [];
  if (kind === "integer" && greatest > 2030n && (least > 3n || /year$/i.test(name))) return [2030, 2031];
  if (kind === "decimal") {
    const fraction = scale === 0 ? "" : ".5";
    return precision !== undefined && precision === scale ? ["0.1", "0.2"] : [`1${fraction}`, `2${fraction}`];
  }
  const text = (word: string): string =>
    (/email/i.test(name) ? `${word}@example.com` : `${upperFirst(word)} ${inWords(name)}`)
      .slice(0, maxLength)
      .trim();
  return SAMPLES[kind] ?? [text("first"), text("second")];
}

/**
 * The first or second sample as source code for a model's property.
 * Undefined if the column's type is unknown.
 */
export function literalFor(column: Column, which: 0 | 1): string | undefined {
  const sample = samplesFor(column)[which];
  if (column.kind === "other") return undefined;
  if (column.kind === "datetime") return "new Date()";
  if (column.kind === "binary") return 'Buffer.from("x")';
  return column.kind === "bigint" ? `${sample}n` : quote(sample);
}
