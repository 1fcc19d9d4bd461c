import { type ColumnType, rangeOf } from "./schema.ts";

/** A parsed SQL type, such as `numeric(10,2)` or `int(11) unsigned`. */
export interface DeclaredType {
  /** In lower case, without its sizes. */
  readonly name: string;
  readonly size: number | undefined;
  readonly scale: number | undefined;
  readonly unsigned: boolean;
}

const INTEGER_BITS = new Map([
  ["tinyint", 8],
  ["smallint", 16],
  ["int2", 16],
  ["mediumint", 24],
  ["int", 32],
  ["int4", 32],
  ["integer", 32],
]);

export const SINGLE_PRECISION: ColumnType = { kind: "float", maxMagnitude: 3.4028235e38 };

export function parseDeclaredType(declared: string): DeclaredType {
  const [, size, scale] = /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(declared) ?? [];
  const name = declared.toLowerCase().replace(/\(.*\)|\b(?:unsigned|zerofill)\b/gs, "");
  return {
    name: name.trim().replace(/\s+/g, " "),
    size: size === undefined ? undefined : Number(size),
    scale: scale === undefined ? undefined : Number(scale),
    unsigned: /\bunsigned\b/i.test(declared),
  };
}

/** What a type's name means on most databases. Adapters deal with their exceptions first. */
export function standardType({ name, size, scale, unsigned }: DeclaredType): ColumnType {
  const bits = INTEGER_BITS.get(name);
  if (bits !== undefined) return { kind: "integer", range: rangeOf(bits, unsigned) };
  if (name.endsWith("[]")) return { kind: "other" };
  if (/^(?:bigint|int8)$/.test(name)) return { kind: "bigint", range: rangeOf(64, unsigned) };
  if (/^(?:decimal|numeric)$/.test(name)) {
    return { kind: "decimal", precision: size, scale: size === undefined ? undefined : (scale ?? 0) };
  }
  if (/^(?:real|float|double)/.test(name)) return { kind: "float" };
  if (/^bool(?:ean)?$/.test(name)) return { kind: "boolean" };
  if (name === "date") return { kind: "date" };
  if (/^(?:timestamp|datetime)/.test(name)) return { kind: "datetime", scale: size };
  if (/^time(?: without time zone)?$/.test(name)) return { kind: "time", scale: size };
  if (/^jsonb?$/.test(name)) return { kind: "json" };
  if (/^(?:uuid|uniqueidentifier)$/.test(name)) return { kind: "text", isUuid: true };
  if (/char|text|clob/.test(name)) return { kind: "text", maxLength: size };
  if (/blob|binary|bytea/.test(name)) return { kind: "binary", maxBytes: size };
  return { kind: "other" };
}

/** The texts in a list of SQL literals, such as `'draft','it''s live'`. */
export function literalsIn(sql: string): string[] {
  return [...sql.matchAll(/'((?:[^']|'')*)'/g)].map(([, text = ""]) => text.replaceAll("''", "'"));
}
