import { formText as valueText } from "../../model/values/form-text.ts";
import type { Param } from "../../support/request-data.ts";
import type { View } from "../view.ts";
import type { Scalar } from "./field.ts";

/** A value for a `…Tag` control. */
export type FormValue = Scalar | Date | Param | undefined;

/** A value as a control shows it. What no control can show, such as a param that came nested, is blank. */
export function formText(value: unknown, { settings }: View): string {
  return valueText(value, undefined, settings.timeZone);
}
