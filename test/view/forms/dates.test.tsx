import { afterEach, describe, expect, test, vi } from "vitest";
import { each, parse, render } from "../rendering.ts";
import { paramsOf, submission } from "./submission.ts";

const tags = (name, options, rendering) => render((h) => h[name]({ name: "at", ...options }), rendering);
const values = (html, part) => each(html, `#at-${part} option`, "value");
const texts = (html, part) => each(html, `#at-${part} option`);
const sent = (html) => paramsOf(submission(html)).at;
const outline = (html) => [...parse(html).childNodes].map((node) => node.id ?? node.textContent).join("");
const numbers = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, index) => String(first + index));

afterEach(() => vi.useRealTimers());

test("each part has its select, name and id, with unpadded values", () => {
  const html = tags("DateTimeSelectTags", { selected: "2024-07-09T03:05:00" });
  expect(outline(html)).toBe("at-month at-day at-year - at-hour:at-minute:at-second");
  expect(each(html, "select", "name")).toEqual(
    ["month", "day", "year", "hour", "minute", "second"].map((part) => `at($${part})`),
  );
  expect(each(html, "[selected]", "value")).toEqual(["7", "9", "2024", "3", "5", "0"]);
  expect(each(html, "[selected]")).toEqual(["July", "9", "2024", "3", "05", "00"]);
  expect(["month", "day", "hour", "minute", "second"].map((part) => values(html, part))).toEqual([
    numbers(1, 12),
    numbers(1, 31),
    numbers(0, 23),
    numbers(0, 59),
    numbers(0, 59),
  ]);
});

test.each([
  ["DateSelectTags", {}, "at-month at-day at-year"],
  ["DateSelectTags", { order: ["year", "month"], separator: "/" }, "at-year/at-month"],
  ["TimeSelectTags", {}, "at-hour:at-minute:at-second"],
  [
    "TimeSelectTags",
    { order: ["hour", "minute"], separator: ".", twelveHour: true },
    "at-hour.at-minute at-ampm",
  ],
  [
    "DateTimeSelectTags",
    {
      dateOrder: ["day", "month"],
      dateSeparator: "/",
      timeOrder: ["hour", "minute"],
      timeSeparator: ".",
      separator: "@",
    },
    "at-day/at-month@at-hour.at-minute",
  ],
])("%s with %j is laid out as %s", (name, options, expected) => {
  expect(outline(tags(name, options))).toBe(expected);
});

test.each([
  ["DateSelectTags", "2024-02-31", {}],
  ["DateSelectTags", "2024--05", {}],
  ["DateSelectTags", "0987-01-02", {}],
  ["TimeSelectTags", "13:07:09", { minuteStep: 15, secondStep: 30 }],
  ["TimeSelectTags", "00:05:00", { twelveHour: true }],
  ["TimeSelectTags", "12:05:00", { twelveHour: true }],
  ["TimeSelectTags", ":05:00", { twelveHour: true }],
  ["DateTimeSelectTags", "2024-07-10T23:59:07.120", {}],
  ["DateTimeSelectTags", "--T13:00:00", {}],
  ["DateTimeSelectTags", "", { includeBlank: true, twelveHour: true }],
])("%s sends %j back unchanged", (name, selected, options) => {
  expect(sent(tags(name, { selected, ...options }))).toBe(selected);
});

describe("with no value", () => {
  test("now is selected, in the time zone and on the step, and the years are around this one", () => {
    vi.useFakeTimers({ now: new Date("2030-12-31T23:37:44.500Z") });
    const html = tags("DateTimeSelectTags", { minuteStep: 15 }, { settings: { timeZone: "Europe/Oslo" } });
    expect(sent(html)).toBe("2031-01-01T00:30:44");
    expect(values(html, "year")).toEqual(numbers(2026, 2036));
    expect(values(html, "minute")).toEqual(["0", "15", "30", "45"]);
  });

  test.each([true, "Pick"])("nothing is selected if includeBlank is %j", (includeBlank) => {
    const html = tags("DateSelectTags", { includeBlank });
    expect(sent(html)).toBe("");
    expect(texts(html, "day")[0]).toBe(includeBlank === true ? "" : "Pick");
  });
});

test.each([
  [{ startYear: 2001, endYear: 2003, selected: 1999 }, numbers(1999, 2003)],
  [{ startYear: 2001, endYear: 2003, selected: 2005 }, numbers(2001, 2005)],
  [{ startYear: 2003, endYear: 2001, selected: 2004 }, numbers(2001, 2004).reverse()],
  [{ startYear: 2001, endYear: 2002, selected: 999_999_999 }, ["2001", "2002", "999999999"]],
])("the years for %j hold the value", (options, expected) => {
  expect(values(tags("YearSelectTag", options), "year")).toEqual(expected);
});

test.each([
  ["abbreviations", "Sep"],
  ["numbers", "9"],
  [undefined, "September"],
])("monthDisplay %s gives %s", (monthDisplay, text) => {
  expect(each(tags("MonthSelectTag", { monthDisplay, selected: 9 }), "[selected]")).toEqual([text]);
});

test.each([
  ["Year", "2024"],
  ["Month", "7"],
  ["Day", "10"],
  ["Hour", "13"],
  ["Minute", "5"],
  ["Second", "9"],
])("%sSelectTag shows its part of a date, or a bare number, and can send it plain", (part, expected) => {
  const html = tags(`${part}SelectTag`, { selected: new Date("2024-07-10T13:05:09Z") });
  expect(submission(html)).toBe(new URLSearchParams({ [`at($${part.toLowerCase()})`]: expected }).toString());
  expect(sent(tags(`${part}SelectTag`, { selected: 4, combine: false }))).toBe("4");
});

test("the single selects take their part's options", () => {
  expect(values(tags("HourSelectTag", { twelveHour: true }), "hour")).toEqual(numbers(1, 12));
  expect(values(tags("MinuteSelectTag", { minuteStep: 30 }), "minute")).toEqual(["0", "30"]);
  expect(values(tags("SecondSelectTag", { secondStep: 20 }), "second")).toEqual(["0", "20", "40"]);
});

describe("labels", () => {
  const labelled = (options) => tags("DateSelectTags", { labelPlacement: "before", ...options });

  test("repeat when there is one, and follow an explicit id", () => {
    const html = labelled({ label: "Born", id: "b" });
    expect(each(html, "label")).toEqual(["Born", "Born", "Born"]);
    expect(each(html, "label", "for")).toEqual(["b-month", "b-day", "b-year"]);
    expect(each(html, "select", "id")).toEqual(["b-month", "b-day", "b-year"]);
    expect(each(html, "select", "aria-label")).toEqual(["Born: month", "Born: day", "Born: year"]);
  });

  test("are dealt out when there is a list, and a select with none is still named", () => {
    const html = labelled({ label: ["M", "D"] });
    expect(each(html, "label")).toEqual(["M", "D"]);
    expect(each(html, "select", "aria-label")).toEqual([null, null, "Year"]);
  });
});
