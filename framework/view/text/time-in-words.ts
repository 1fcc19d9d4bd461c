import { notAMoment } from "../errors.ts";
import { textFunctionWithOptions } from "../helper/text-function.ts";

/** A `Date`, milliseconds since 1970, or ISO text such as a date column's `2024-07-10`. */
type Moment = Date | number | string;

export interface Precision {
  /** Gives more detail for times under a minute, such as "less than 20 seconds". */
  includeSeconds: boolean;
}

const untilNow: Precision & { toTime?: Moment } = { includeSeconds: false };
const fromNow: Precision & { fromTime?: Moment } = { includeSeconds: false };

const HOUR = 60;
const DAY = 24 * HOUR;
const MONTH = 30 * DAY;
const YEAR = 365 * DAY;

const BELOW_SECONDS: readonly [limit: number, words: string][] = [
  [5, "less than 5 seconds"],
  [10, "less than 10 seconds"],
  [20, "less than 20 seconds"],
  [40, "half a minute"],
];

/**
 * The approximate time between two dates, in words. Their order does not matter.
 *
 * @example distanceOfTimeInWords("2024-07-10", "2024-07-13") // "3 days"
 */
export const distanceOfTimeInWords = textFunctionWithOptions(
  "distanceOfTimeInWords",
  { includeSeconds: false },
  ({ includeSeconds }: Precision, fromTime: Moment, toTime: Moment) =>
    gapInWords(fromTime, toTime, includeSeconds),
);

/**
 * The approximate time from a date until `toTime` (default: now), in words. It does not add "ago".
 *
 * @example `${timeAgoInWords(post.createdAt)} ago`
 */
export const timeAgoInWords = textFunctionWithOptions(
  "timeAgoInWords",
  untilNow,
  ({ includeSeconds, toTime = Date.now() }, fromTime: Moment) =>
    distanceOfTimeInWords(fromTime, toTime, { includeSeconds }),
);

/**
 * The approximate time from `fromTime` (default: now) until a date, in words. It does not add "in".
 *
 * @example `in ${timeUntilInWords(task.dueAt)}`
 */
export const timeUntilInWords = textFunctionWithOptions(
  "timeUntilInWords",
  fromNow,
  ({ includeSeconds, fromTime = Date.now() }, toTime: Moment) =>
    distanceOfTimeInWords(fromTime, toTime, { includeSeconds }),
);

function gapInWords(from: Moment, to: Moment, includeSeconds: boolean): string {
  const seconds = Math.abs(timeOf(to) - timeOf(from)) / 1000;
  const precise = includeSeconds ? BELOW_SECONDS.find(([limit]) => seconds < limit) : undefined;
  return precise?.[1] ?? minutesInWords(Math.floor(seconds / 60));
}

function minutesInWords(minutes: number): string {
  if (minutes < 1) return "less than a minute";
  if (minutes < 2) return "1 minute";
  if (minutes < 45) return `${minutes} minutes`;
  if (minutes < 90) return "about 1 hour";
  if (minutes < DAY) return `about ${Math.ceil(minutes / HOUR)} hours`;
  if (minutes < 2 * DAY) return "1 day";
  if (minutes < MONTH) return `${Math.floor(minutes / DAY)} days`;
  if (minutes < 2 * MONTH) return "about 1 month";
  if (minutes < YEAR) return `${Math.floor(minutes / MONTH)} months`;
  if (minutes < 1.25 * YEAR) return "about 1 year";
  if (minutes < 1.75 * YEAR) return "over 1 year";
  if (minutes < 2 * YEAR) return "almost 2 years";
  return `over ${Math.floor(minutes / YEAR)} years`;
}

function timeOf(moment: Moment): number {
  const time = new Date(moment ?? Number.NaN).getTime();
  if (Number.isNaN(time)) throw notAMoment(moment);
  return time;
}
