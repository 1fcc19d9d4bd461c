import type { PartialInputHTMLAttributes } from "preact";
import { uploadNeedsMultipart } from "../../errors.ts";
import { type AttributesOf, element } from "../../helper/attributes.ts";
import { type Control, control } from "../control.ts";
import type { Field, Limits } from "../field.ts";
import { labelDefaults, labelled, type LabelOptions } from "../labelled.ts";
import { sentValue } from "./choices.ts";

type Owned = "name" | "type" | "value" | "checked" | "defaultValue" | "defaultChecked" | keyof LabelOptions;

export interface InputAttributes extends AttributesOf<PartialInputHTMLAttributes<HTMLInputElement>, Owned> {
  /** The id of a `<datalist>` of suggestions. */
  readonly list?: string | undefined;
}

export interface InputOptions extends InputAttributes, LabelOptions {}

type TypedInput = "email" | "url" | "tel" | "search" | "number" | "date" | "time" | "datetime-local";

export interface TextFieldOptions extends InputOptions {
  /** Another kind of input that holds text. Default `text`. */
  readonly type?: "text" | TypedInput | "color" | "range" | "month" | "week" | undefined;
}

const DAY = String.raw`\d{4}-\d\d-\d\d`;
const TIME = String.raw`([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,3})?)?`;

/** What the inputs that have a format can hold. A browser would blank any other value. */
const FORMATS = new Map([
  ["number", /^-?(\d+|\d*\.\d+)(e[+-]?\d+)?$/i],
  ["date", new RegExp(`^${DAY}$`)],
  ["time", new RegExp(`^${TIME}$`)],
  ["datetime-local", new RegExp(`^${DAY}[T ]${TIME}$`)],
]);

export const textInput = control<TextFieldOptions>(
  labelDefaults,
  (field, options, view) => {
    const { type: wanted = "text" } = options;
    const value = halfFor(wanted, field.text);
    const type = canHold(wanted, value) ? wanted : "text";
    return labelled(field, options, view, (attributes) =>
      element("input", Object.assign(limitsFor(type, field, attributes), attributes, { type, value })),
    );
  },
  ["name", "value", "checked"],
);

export function typedInput(type: TypedInput): Control<InputOptions> {
  return control<InputOptions>(labelDefaults, (field, options, view) =>
    textInput.render(field, { ...options, type }, view),
  );
}

/** Never shows a value. A saved record has a password already, so there a new one is optional. */
export const passwordInput = control<InputOptions>(labelDefaults, (field, options, view) =>
  labelled(field, options, view, (attributes) =>
    element("input", { required: field.limits.required && !field.isStored, ...attributes, type: "password" }),
  ),
);

export const fileInput = control<InputOptions>(labelDefaults, (field, options, view) => {
  if (view.page.isInPlainForm) throw uploadNeedsMultipart(field.name);
  return labelled(field, options, view, (attributes) => element("input", { ...attributes, type: "file" }));
});

export interface HiddenFieldOptions extends InputAttributes {
  readonly id?: string | undefined;
}

export const hiddenInput = control<HiddenFieldOptions>({}, ({ id, name, text }, attributes, view) =>
  element("input", { id, ...attributes, name, type: "hidden", value: sentValue(text, view) }),
);

/** Of a date-time, the half that a date or time input is for. */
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

/** Those of the model's limits that HTML allows on this type of input. */
function limitsFor(type: string, { limits, text }: Field, attributes: object): Limits {
  const { required, step } = limits;
  if (type === "color" || type === "range") return {};
  if (type === "number") return { required, step };
  if (type === "time" || type === "datetime-local") return { required, step: stepToKeep(text) };
  return /^(date|month|week)$/.test(type) ? { required } : textLimits(limits, attributes);
}

/** The limits of a control for text. Preact also takes `maxLength`, which must not come out twice. */
export function textLimits({ required, maxlength }: Limits, attributes: object): Limits {
  return "maxLength" in attributes ? { required } : { required, maxlength };
}

/** Browsers offer whole minutes unless the step is finer. */
function stepToKeep(time: string): number | undefined {
  if (/\.\d*[1-9]/.test(time)) return 0.001;
  return /:\d\d:(?!00)/.test(time) ? 1 : undefined;
}
