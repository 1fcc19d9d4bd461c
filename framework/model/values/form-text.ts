import type { ColumnKind } from "../../database/schema/schema.ts";
import { wallClock } from "../../support/time/time-zone.ts";

/** Formats a value for a form field, as text that parses back. Empty for a value that no field can show. */
export function formText(value: unknown, kind: ColumnKind | undefined, timeZone: string): string {
  if (value === null || value === undefined) return "";
  if (kind === "json") return JSON.stringify(value);
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean")
    return String(value);
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return "";
  const clock = wallClock(value, timeZone);
  return kind === "date" ? clock.slice(0, 10) : clock.replace(/\.000$/, "");
}
