import { formText as valueText } from "../../model/values/form-text.ts";
import type { Param } from "../../support/request-data.ts";
import type { View } from "../view.ts";
import type { Scalar } from "./field.ts";

/** A value for a `…Tag` control. */
export type FormValue = Scalar | Date | Param | undefined;

/** Converts a value to a control's text. A value with no text form, such as a nested param, becomes `""`. */
export function formText(value: unknown, { settings }: View): string {
  return valueText(value, undefined, settings.timeZone);
}
