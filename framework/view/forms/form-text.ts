import type { Param } from "../../support/request-data.ts";
import { wallClock } from "../../support/time-zone.ts";
import type { View } from "../view.ts";
import type { Scalar } from "./field.ts";

/** A value for a `…Tag` control. */
export type FormValue = Scalar | Date | Param | undefined;

/** A value as a control shows it. What no control can show, such as a param that came nested, is blank. */
export function formText(value: unknown, { settings }: View): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean")
    return String(value);
  const isDate = value instanceof Date && !Number.isNaN(value.getTime());
  return isDate ? wallClock(value, settings.timeZone).replace(/\.000$/, "") : "";
}
