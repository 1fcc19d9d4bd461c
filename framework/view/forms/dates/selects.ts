import type { ComponentChildren } from "preact";
import { type Control, control } from "../control.ts";
import { labelDefaults } from "../labelled.ts";
import { partSelects, type PartSelectsOptions, slotsFor } from "./part-selects.ts";
import type {
  DatePart,
  HourOptions,
  MinuteOptions,
  MonthOptions,
  PartOptions,
  SecondOptions,
  TimePart,
  YearOptions,
} from "./parts.ts";

const common = { ...labelDefaults, includeBlank: false };
const ofDates = { monthDisplay: "names" } as const;
const ofTimes = { minuteStep: 1, secondStep: 1, twelveHour: false };
const DATE_ORDER: readonly DatePart[] = ["month", "day", "year"];
const TIME_ORDER: readonly TimePart[] = ["hour", "minute", "second"];

export interface DateSelectOptions extends PartSelectsOptions, YearOptions, MonthOptions {
  /** The selects to show. Default `["month", "day", "year"]`. */
  readonly order?: readonly DatePart[] | undefined;
  /** The content between the selects. Default: a space. */
  readonly separator?: ComponentChildren;
}

const dateDefaults = { ...common, ...ofDates, order: DATE_ORDER, separator: " " };

export const dateSelect = control<DateSelectOptions, typeof dateDefaults>(
  dateDefaults,
  (field, { order, separator, ...options }, view) =>
    partSelects(field, slotsFor(order, separator), options, view),
);

export interface TimeSelectOptions extends PartSelectsOptions, HourOptions, MinuteOptions, SecondOptions {
  /** The selects to show. Default `["hour", "minute", "second"]`. */
  readonly order?: readonly TimePart[] | undefined;
  /** The content between the selects. Default `:`. */
  readonly separator?: ComponentChildren;
}

const timeDefaults = { ...common, ...ofTimes, order: TIME_ORDER, separator: ":" };

export const timeSelect = control<TimeSelectOptions, typeof timeDefaults>(
  timeDefaults,
  (field, { order, separator, ...options }, view) =>
    partSelects(field, slotsFor(order, separator), options, view),
);

export interface DateTimeSelectOptions extends PartSelectsOptions, PartOptions {
  /** The date's selects. Default `["month", "day", "year"]`. */
  readonly dateOrder?: readonly DatePart[] | undefined;
  /** The content between the date's selects. Default: a space. */
  readonly dateSeparator?: ComponentChildren;
  /** The time's selects. Default `["hour", "minute", "second"]`. */
  readonly timeOrder?: readonly TimePart[] | undefined;
  /** The content between the time's selects. Default `:`. */
  readonly timeSeparator?: ComponentChildren;
  /** The content between the date and the time. Default ` - `. */
  readonly separator?: ComponentChildren;
}

const dateTimeDefaults = {
  ...common,
  ...ofDates,
  ...ofTimes,
  dateOrder: DATE_ORDER,
  dateSeparator: " ",
  timeOrder: TIME_ORDER,
  timeSeparator: ":",
  separator: " - ",
};

export const dateTimeSelect = control<DateTimeSelectOptions, typeof dateTimeDefaults>(
  dateTimeDefaults,
  (field, { dateOrder, dateSeparator, timeOrder, timeSeparator, separator, ...options }, view) => {
    const slots = [...slotsFor(dateOrder, dateSeparator), ...slotsFor(timeOrder, timeSeparator, separator)];
    return partSelects(field, slots, options, view);
  },
);

export interface SinglePartOptions extends PartSelectsOptions {
  /**
   * By default, selects with the same `name` arrive in `params` as one date or time. Set to false to get this
   * select's number alone.
   */
  readonly combine?: boolean | undefined;
}

/** The control for a single part, such as the year. `Name` lists the options specific to that part. */
export function partSelect<Name extends keyof PartOptions = never>(
  part: DatePart | TimePart,
  defaults: PartOptions = {},
): Control<SinglePartOptions & Pick<PartOptions, Name>> {
  return control<SinglePartOptions & PartOptions>(
    { ...common, combine: true, ...defaults },
    (field, options, view) => partSelects(field, slotsFor([part], ""), options, view),
  );
}
