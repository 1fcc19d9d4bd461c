import type { ColumnType } from "../../database/schema.ts";
import { normalTime } from "../../database/values.ts";
import { instantAt, wallClock } from "../../support/time-zone.ts";
import { Problem } from "./problem.ts";

const NOT_A_DATE = new Problem("[property] is invalid: write the date as year-month-day, as in 2025-04-30");
const NO_SUCH_DAY = new Problem("[property] is invalid: there is no such day");
const NOT_A_TIME = new Problem("[property] is invalid: write the time as hours and minutes, as in 13:05");
const SKIPPED = new Problem("[property] is invalid: the clocks skip that time on that day");

const DATE = /^(\d{4})([-/])(\d\d?)\2(\d\d?)$/;
const TIME = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?$/;
const DATE_AND_TIME = /^([^\sT]{1,20})(?:(?:T| {1,9})([\d:.]{1,20}) ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** The years that every database can hold. */
function isStorable(value: unknown): value is Date {
  return value instanceof Date && value.getUTCFullYear() >= 1 && value.getUTCFullYear() <= 9999;
}

/** Only year-first dates are read, since `03/04/2025` means different days to different people. */
export function readDate(value: unknown, _type: unknown, timeZone: string): string | Problem {
  if (isStorable(value)) return wallClock(value, timeZone).slice(0, 10);
  const [, year, , month = "", day = ""] = (typeof value === "string" && DATE.exec(value.trim())) || [];
  if (year === undefined) return NOT_A_DATE;
  const date = `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  const midnight = new Date(`${date}T00:00:00Z`);
  return isStorable(midnight) && midnight.toISOString().startsWith(date) ? date : NO_SUCH_DAY;
}

export function readTime(value: unknown, { scale = 6 }: Pick<ColumnType, "scale">): string | Problem {
  const [, hours, minutes, seconds = "00", fraction = ""] =
    (typeof value === "string" && TIME.exec(value.trim())) || [];
  if (hours === undefined) return NOT_A_TIME;
  return normalTime(`${hours.padStart(2, "0")}:${minutes}:${seconds}.${fraction.slice(0, scale)}`);
}

/** Text without an offset is a time on the clocks of `timeZone`. */
export function readInstant(value: unknown, { scale = 3 }: ColumnType, timeZone: string): Date | Problem {
  const instant = typeof value === "string" ? parseInstant(value.trim(), timeZone) : value;
  if (instant instanceof Problem) return instant;
  if (!isStorable(instant)) return NOT_A_DATE;
  // Databases differ in how they drop the digits that a column has no room for.
  const excess = instant.getUTCMilliseconds() % 10 ** Math.max(0, 3 - scale);
  return excess === 0 ? instant : new Date(instant.getTime() - excess);
}

function parseInstant(text: string, timeZone: string): Date | Problem {
  const [, dateText, timeText = "00:00", offset] = DATE_AND_TIME.exec(text) ?? [];
  const [date, time] = [readDate(dateText, undefined, timeZone), readTime(timeText, { scale: 3 })];
  if (date instanceof Problem) return date;
  if (time instanceof Problem) return time;
  if (offset === undefined) return instantAt(`${date}T${time}`, timeZone) ?? SKIPPED;
  const [, hours = "Z", minutes] = /^([+-]\d\d):?(\d\d)?$/.exec(offset) ?? [];
  return new Date(`${date}T${time}${hours === "Z" ? hours : `${hours}:${minutes ?? "00"}`}`);
}
