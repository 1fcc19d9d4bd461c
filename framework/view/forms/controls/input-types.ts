import type { Field } from "../field.ts";

/** The attributes that decide which values an input can hold. */
interface Shape {
  readonly type?: string | undefined;
  readonly min?: number | string | undefined;
  readonly max?: number | string | undefined;
  readonly step?: number | string | undefined;
}

const DAY = String.raw`\d{4}-\d\d-\d\d`;
const TIME = String.raw`([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,3})?)?`;

/** The value format of each input type that has one. A browser blanks a value in any other format. */
const FORMATS = new Map([
  ["number", /^-?(\d+|\d*\.\d+)(e[+-]?\d+)?$/i],
  ["date", new RegExp(`^${DAY}$`)],
  ["time", new RegExp(`^${TIME}$`)],
  ["datetime-local", new RegExp(`^${DAY}[T ]${TIME}$`)],
  ["month", /^\d{4}-(0[1-9]|1[0-2])$/],
  ["week", /^\d{4}-W(0[1-9]|[1-4]\d|5[0-3])$/],
]);

/** The requested input type, or `text` if that type would lose or change the field's value. */
export function inputFor(field: Field, shape: Shape): { type: string; value: string } {
  const { type = "text" } = shape;
  const value = halfFor(type, field.text);
  if (field.isStored && isAltered(field.text, value, shape)) return { type: "text", value: field.text };
  return { type: canHold(type, value) ? type : "text", value };
}

/** The date of a date-time for a date input, or its time for a time input. Other text is unchanged. */
function halfFor(type: string, text: string): string {
  if (type !== "date" && type !== "time") return text;
  const isDateTime = canHold("datetime-local", text);
  return isDateTime ? (type === "date" ? text.slice(0, 10) : text.slice(11)) : text;
}

function canHold(type: string, text: string): boolean {
  const format = FORMATS.get(type);
  if (format === undefined || text === "") return true;
  return format.test(text) && (!type.startsWith("date") || isOnCalendar(text.slice(0, 10)));
}

function isOnCalendar(day: string): boolean {
  return new Date(day).toJSON()?.startsWith(day) && !day.startsWith("0000");
}

/** Whether an input showing `shown` would submit a value that differs from `text`, even without an edit. */
function isAltered(text: string, shown: string, shape: Shape): boolean {
  switch (shape.type) {
    case "email":
    case "url":
      return text !== text.trim();
    case "color":
      return !/^#[\da-f]{6}$/.test(text);
    case "range":
      return text === "" || !canHold("number", text) || !isOnScale(Number(text), shape);
    default:
      return shown !== text && text !== `${shown}T00:00:00`;
  }
}

function isOnScale(value: number, { min = 0, max = 100, step = 1 }: Shape): boolean {
  const steps = step === "any" ? 0 : (value - Number(min)) / Number(step);
  return value >= Number(min) && value <= Number(max) && Math.abs(steps - Math.round(steps)) < 1e-9;
}
