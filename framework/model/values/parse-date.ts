import { badFormat, Problem } from "./problem.ts";

export const NOT_A_DATE = badFormat("write the date as year-month-day, as in 2025-04-30");
export const NOT_A_YEAR = badFormat("write the year with four digits, as in 2025-04-30");
const NO_SUCH_DAY = badFormat("there is no such day");
const WRONG_WEEKDAY = badFormat("that date falls on another day of the week");
const AMBIGUOUS = badFormat(
  "the day and the month could be either way round, so write year-month-day, as in 2025-04-30",
);

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const WEEKDAYS = "sunday monday tuesday wednesday thursday friday saturday".split(" ");

const YEAR = String.raw`(?<year>\d{2,6})`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;
const MONTH_NAME = String.raw`(?<month>[a-z]{3,9})\.?`;
const WEEKDAY = String.raw`(?:(?<weekday>(?:sun|mon|tue|wed|thu|fri|sat)[a-z]{0,6})\.?,? )?`;

/** The accepted date formats. Each may have a weekday before it and a time after it. */
const FORMS = [
  String.raw`(?<year>\d{3,6})(?<mark>[-/.])(?<month>\d\d?|[a-z]{3,9})\k<mark>(?<day>\d\d?)`,
  String.raw`${YEAR}[年년] ?(?<month>\d\d?)[月월] ?(?<day>\d\d?)[日일]`,
  String.raw`${DAY}(?:[-/. ]|\. | of )?${MONTH_NAME},?[-/ ]?${YEAR}`,
  String.raw`${MONTH_NAME}[-/ ]?${DAY}(?:, ?|[-/ ])${YEAR}`,
  String.raw`(?<one>\d\d?)(?<mark>[-/.])(?<other>\d\d?)\k<mark>${YEAR}`,
].map((form) => new RegExp(`^${WEEKDAY}${form}(?:(?:T|,? (?:at )?)(?<rest>.+))?$`, "i"));

/** The index of an English name, or its abbreviation, in a list. */
const placeOf = (word: string, names: readonly string[]): number =>
  names.findIndex((name) => name.startsWith(word.toLowerCase()));

type Parts = Readonly<Partial<Record<string, string>>>;

function monthAndDay({ month = "", day, one, other }: Parts): readonly [number, number] | Problem {
  if (one !== undefined) {
    const pair = [Number(one), Number(other)];
    const [less, more] = [Math.min(...pair), Math.max(...pair)];
    // Only a day can be over 12.
    return more > 12 || less === more ? [less, more] : AMBIGUOUS;
  }
  if (/^\d/.test(month)) return [Number(month), Number(day)];
  const place = placeOf(month, MONTHS);
  return place < 0 ? NOT_A_DATE : [place + 1, Number(day)];
}

/** The date that plain text starts with, as `2025-04-30`, and the text after it. */
export function parseDate(text: string): { date: string; rest: string | undefined } | Problem {
  for (const form of FORMS) {
    const parts = form.exec(text)?.groups;
    if (parts !== undefined) return dateFrom(parts);
  }
  return NOT_A_DATE;
}

function dateFrom(parts: Parts): ReturnType<typeof parseDate> {
  const { year = "", weekday, rest } = parts;
  if (year.length !== 4) return NOT_A_YEAR;
  const numbers = monthAndDay(parts);
  if (numbers instanceof Problem) return numbers;
  const date = [year, ...numbers.map((number) => String(number).padStart(2, "0"))].join("-");
  const midnight = new Date(`${date}T00:00:00Z`);
  if (year === "0000" || !midnight.toJSON()?.startsWith(date)) return NO_SUCH_DAY;
  if (weekday !== undefined && placeOf(weekday, WEEKDAYS) !== midnight.getUTCDay()) return WRONG_WEEKDAY;
  return { date, rest };
}
