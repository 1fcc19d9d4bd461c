import { expect, it } from "vitest";
import { formValue } from "../../framework/model/form-binding.ts";
import { messages, onEachDatabase, sent } from "./harbour.ts";

const NINE_PM = new Date("2026-03-04T20:00Z");

/** The property, the value to be stored, and the ways to type it. */
const READ = [
  ["whole", -5, ["−5", "–5", "－５", "\u200e-5"]],
  ["whole", 120, ["１２０", "١٢٠", "१२०", "\u200b120\ufeff", "1.2e2", "120.00"]],
  ["whole", 1234567, ["1 234 567", "1\u202f234\u202f567", "1'234'567", "1’234’567", "1,234,567"]],
  ["whole", null, ["\u200b"]],
  ["big", -9007199254740993n, ["−９００７１９９２５４７４０９９３"]],
  ["price", "1234.50", ["１２３４．５", "1,234.50", "1 234.5", "١٢٣٤٫٥"]],
  ["ratio", -0.25, ["−0.25", "−2.5e−1"]],
  ["flag", true, ["１", "ＹＥＳ"]],
  [
    "clock",
    "21:00:00",
    ["9:00 PM", "9pm", "9 p.m.", "9.00pm", "9:00\u202fPM", "21h00", "２１：００", "21:00 pm"],
  ],
  ["clock", "00:30:00", ["12:30 am", "0:30am"]],
  ["clock", "12:00:05", ["12:00:05 PM"]],
  ["day", "2026-03-04", ["4 March 2026", "March 4, 2026", "4th of Mar. 2026", "04-MAR-2026", "2026-Mar-04"]],
  [
    "day",
    "2026-03-04",
    ["Wednesday, 4 March 2026", "2026.3.4", "２０２６／０３／０４", "2026年3月4日", "2026–03–04"],
  ],
  ["day", "2026-09-25", ["Sept 25th 2026", "25/9/2026", "9/25/2026", "25.09.2026"]],
  ["day", "2026-04-04", ["4/4/2026"]],
  ["instant", NINE_PM, ["2026-03-04 9pm", "4 March 2026 at 9:00 PM", "Mar 4, 2026, 9:00 PM"]],
  ["instant", NINE_PM, ["Wed, 04 Mar 2026 20:00:00 GMT", "2026-03-04 8pm UTC", "2026-03-04 3pm −05:00"]],
] as const;

/** The property, a part of the message, and the texts that get it. */
const REFUSED = [
  ["whole", "without commas", ["12,5", "1,000", "1.234,5", "12,34,5"]],
  ["whole", "without points between the thousands", ["1.234.567"]],
  ["whole", "is not a number", ["5²", "½", "1 2", "12 34", "〜5", "5-"]],
  ["price", "without a currency or per cent sign", ["$12", "12 €", "12%"]],
  ["ratio", "out of range", ["1e-999"]],
  ["clock", "hours and minutes", ["9", "13am", "9.30", "9:60 pm", "25pm"]],
  ["day", "day and the month could be either way round", ["3/4/2026", "03.04.2026"]],
  ["day", "year with four digits", ["3/4/26", "4 March 26", "202666-03-04", "26-03-04"]],
  ["day", "no such day", ["31 April 2026", "13/13/2026", "29 Feb 2026"]],
  ["day", "another day of the week", ["Monday 4 March 2026"]],
  ["day", "without a time", ["2026-03-04 9pm"]],
  ["day", "year-month-day", ["4 Ma 2026", "March 2026", "4 March", "tomorrow", "2026-03-045"]],
  ["instant", "hours and minutes", ["2026-03-04 25:00", "2026-03-04 9", "2026-03-04 evening"]],
  ["instant", "time zone as an offset", ["2026-03-04 9pm CST", "2026-03-04T09:00+25:00"]],
  ["instant", "year with four digits", ["202666-03-04T09:00"]],
] as const;

onEachDatabase((db) => {
  const load = () =>
    db.load(
      {
        Sample() {
          this.accessibleProperties("whole", "big", "price", "ratio", "flag", "clock", "day", "instant");
        },
      },
      { timeZone: "Europe/Oslo" },
    );

  it("reads every spelling that has one meaning", async () => {
    const { Sample } = await load();
    for (const [name, expected, texts] of READ) {
      for (const text of texts) {
        const sample = await Sample.create(sent({ [name]: text }));
        expect.soft(messages(sample), text).toEqual([]);
        expect.soft((await Sample.findByKey(sample.id ?? 0))?.[name], text).toEqual(expected);
      }
    }
  });

  it("refuses the others, with a message that names the cause", async () => {
    const { Sample } = await load();
    for (const [name, cause, texts] of REFUSED) {
      for (const text of texts) {
        const sample = await Sample.create(sent({ [name]: text }));
        expect
          .soft([messages(sample), formValue(sample, name)], text)
          .toEqual([[expect.stringContaining(cause)], text]);
      }
    }
    expect(await Sample.count()).toBe(0);
  });

  it("counts text that shows nothing as blank", async () => {
    const { Port, Dock } = await db.load({
      Dock() {
        this.validatesPresenceOf("name");
      },
    });
    for (const name of ["\u200b", " \u2060\u200d ", "\u00ad", "\u3164", "\u200e", "\u2800"]) {
      for (const Class of [Port, Dock])
        expect(messages(await Class.create({ name }))).toEqual(["Name can't be empty"]);
    }
    // Inside text such characters have a job, and stay.
    expect((await Port.create({ name: "👩\u200d🚀" })).name).toBe("👩\u200d🚀");
  });
});
