import type { Choice } from "../controls/choices.ts";

export type DatePart = "year" | "month" | "day";
export type TimePart = "hour" | "minute" | "second";
export type Part = DatePart | TimePart | "ampm";

/** A date or time in pieces, as the selects send them: without padding, and `""` where one is blank. */
export type Parts = { readonly [Name in Part]?: string | undefined };

export interface YearOptions {
  /** The first year offered. Default: five years ago. The range grows to include the current value. */
  readonly startYear?: number | undefined;
  /** The last year offered. If it is before `startYear`, the years count down. Default: five years from now. */
  readonly endYear?: number | undefined;
}

export interface MonthOptions {
  /** How months are shown. Default `names`. */
  readonly monthDisplay?: "names" | "abbreviations" | "numbers" | undefined;
}

export interface HourOptions {
  /** Offers the hours 1 to 12, and a select for AM or PM. */
  readonly twelveHour?: boolean | undefined;
}

export interface MinuteOptions {
  /** The gap between the minutes offered. Default 1. */
  readonly minuteStep?: number | undefined;
}

export interface SecondOptions {
  /** The gap between the seconds offered. Default 1. */
  readonly secondStep?: number | undefined;
}

export interface PartOptions extends YearOptions, MonthOptions, HourOptions, MinuteOptions, SecondOptions {}

const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);

/**
 * Splits `2024-07-10`, `13:05:00` or both joined by `T` into parts. Accepts invalid dates such as `2024--31`.
 */
export function partsOf(text: string): Parts {
  const [date, time] = /[T ]/.test(text)
    ? text.split(/[T ]/)
    : text.includes(":")
      ? [undefined, text]
      : [text];
  const unpadded = (part: string): string => part.replace(/^0+(?=\d)/, "").replace(/\.0+$/, "");
  const [year, month, day] = date?.split("-").map(unpadded) ?? [];
  const [hour, minute, second = time && "0"] = time?.split(":").map(unpadded) ?? [];
  return { year, month, day, hour, minute, second };
}

export function onTwelveHourClock(parts: Parts): Parts {
  if (!/^(1?\d|2[0-3])$/.test(parts.hour ?? "")) return { ...parts, ampm: "AM" };
  const hour = Number(parts.hour);
  return { ...parts, hour: String(hour % 12 || 12), ampm: hour < 12 ? "AM" : "PM" };
}

/** The options for one part's select. They always include the current value, so that it is not lost. */
export function choicesOf(part: Part, current: string, options: PartOptions, thisYear: number): Choice[] {
  const offered = valuesOf(part, current, options, thisYear);
  // The selected second's option keeps the stored milliseconds in its value.
  const whole = part === "second" ? current.replace(/\.\d+$/, "") : current;
  if (whole !== "" && !offered.includes(whole)) {
    const next = offered.findIndex((value) => !(Number(value) < Number(whole)));
    offered.splice(next < 0 ? offered.length : next, 0, whole);
  }
  return offered.map((value) => ({
    value: value === whole ? current.replace(/^\d\./, "0$&") : value,
    text: textOf(part, value, options),
    isChosen: value === whole,
  }));
}

function valuesOf(part: Part, current: string, options: PartOptions, thisYear: number): string[] {
  switch (part) {
    case "year":
      return years(current, options.startYear ?? thisYear - 5, options.endYear ?? thisYear + 5);
    case "month":
      return range(1, 12);
    case "day":
      return range(1, 31);
    case "hour":
      return options.twelveHour ? range(1, 12) : range(0, 23);
    case "minute":
      return range(0, 59, options.minuteStep);
    case "second":
      return range(0, 59, options.secondStep);
    case "ampm":
      return ["AM", "PM"];
  }
}

function years(current: string, start: number, end: number): string[] {
  const included = /^\d{1,4}$/.test(current) ? [start, end, Number(current)] : [start, end];
  const ascending = range(Math.min(...included), Math.max(...included));
  return start > end ? ascending.reverse() : ascending;
}

function range(first: number, last: number, step = 1): string[] {
  const gap = Math.max(1, Math.floor(step));
  return Array.from({ length: Math.floor((last - first) / gap) + 1 }, (_, index) =>
    String(first + index * gap),
  );
}

function textOf(part: Part, value: string, { monthDisplay }: PartOptions): string {
  if (part === "minute" || part === "second") return value.padStart(2, "0");
  const name = part === "month" && monthDisplay !== "numbers" ? MONTHS[Number(value) - 1] : undefined;
  return (monthDisplay === "abbreviations" ? name?.slice(0, 3) : name) ?? value;
}
