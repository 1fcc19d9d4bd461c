import { finerDigits, finerText, instantFrom } from "../../database/values/instant.ts";
import type { ColumnType } from "../../database/schema/schema.ts";
import { normalTime } from "../../database/values/decode.ts";
import { instantAt, wallClock } from "../../support/time/time-zone.ts";
import { NOT_A_DATE, parseDate } from "./parse-date.ts";
import { plainText } from "./plain-text.ts";
import { badFormat, Problem } from "./problem.ts";

const HAS_TIME = badFormat("write only the date, without a time, as year-month-day");
const NOT_A_TIME = badFormat("write the time as hours and minutes, as in 13:05");
const NOT_AN_OFFSET = badFormat("write the time zone as an offset, as in +01:00, or leave it out");
const SKIPPED = badFormat("the clocks skip that time on that day");

const TIME = /^(\d\d?)(?:([:.h])([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?)?(?: ?([ap])\.? ?m\.?)?$/i;
const TIME_AND_ZONE = /^([\d:.h]{1,20}(?: ?[ap]\.? ?m\b\.?)?) ?(.*)$/i;
const OFFSET = /^(?:Z|(?:UTC|GMT)?(?:([+-])([01]?\d|2[0-3])(?::?([0-5]\d))?)?)$/i;

/** The years that every database can hold. */
function isStorable(value: unknown): value is Date {
  return value instanceof Date && value.getUTCFullYear() >= 1 && value.getUTCFullYear() <= 9999;
}

/** A date such as `2025-04-30` or `30 April 2025`. `03/04/2025` is refused: it means different days to different people. */
export function readDate(value: unknown, _type: unknown, timeZone: string): string | Problem {
  if (isStorable(value)) return wallClock(value, timeZone).slice(0, 10);
  const parsed = typeof value === "string" ? parseDate(plainText(value)) : NOT_A_DATE;
  if (parsed instanceof Problem) return parsed;
  return parsed.rest === undefined ? parsed.date : HAS_TIME;
}

/** The hour on the 24-hour clock. `half` is the `a` or `p` of AM or PM. */
function hourOf(hour: number, half: string | undefined): number | undefined {
  if (half === undefined) return hour < 24 ? hour : undefined;
  if (half.toLowerCase() === "a") return hour <= 12 ? hour % 12 : undefined;
  return hour > 0 && hour < 24 ? (hour % 12) + 12 : undefined;
}

/** A time such as `13:05`, `13h05` or `1:05 PM`. */
export function readTime(value: unknown, { scale = 6 }: Pick<ColumnType, "scale">): string | Problem {
  const [, hours, mark = ".", minutes = "00", seconds = "00", fraction = "", half] =
    (typeof value === "string" && TIME.exec(plainText(value))) || [];
  // Without AM or PM, `9` and `9.30` may be numbers of hours.
  const hour = hours === undefined || (mark === "." && !half) ? undefined : hourOf(Number(hours), half);
  if (hour === undefined) return NOT_A_TIME;
  return normalTime(`${String(hour).padStart(2, "0")}:${minutes}:${seconds}.${fraction.slice(0, scale)}`);
}

/** Parses a date-time. Text without an offset is local time in `timeZone`. */
export function readInstant(value: unknown, { scale = 3 }: ColumnType, timeZone: string): Date | Problem {
  const instant = typeof value === "string" ? parseInstant(plainText(value), timeZone) : value;
  if (instant instanceof Problem) return instant;
  if (!isStorable(instant)) return NOT_A_DATE;
  // Databases differ in how they drop the digits that a column has no room for.
  const excess = instant.getUTCMilliseconds() % 10 ** Math.max(0, 3 - scale);
  if (excess !== 0) return new Date(instant.getTime() - excess);
  const digits = finerDigits(value);
  return digits === "" ? instant : (instantFrom(finerText(instant, digits)) ?? instant);
}

function parseInstant(text: string, timeZone: string): Date | Problem {
  const parsed = parseDate(text);
  if (parsed instanceof Problem) return parsed;
  const [, timeText, zone = ""] = TIME_AND_ZONE.exec(parsed.rest ?? "00:00") ?? [];
  const time = readTime(timeText, { scale: 3 });
  if (time instanceof Problem) return time;
  if (zone === "") return instantAt(`${parsed.date}T${time}`, timeZone) ?? SKIPPED;
  const [offset, sign = "+", hours = "0", minutes = "00"] = OFFSET.exec(zone) ?? [];
  if (offset === undefined) return NOT_AN_OFFSET;
  return new Date(`${parsed.date}T${time}${sign}${hours.padStart(2, "0")}:${minutes}`);
}
