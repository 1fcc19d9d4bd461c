import type { ComponentChildren } from "preact";
import type { OneOrMany } from "../../support/utilities/lists.ts";
import type { Template } from "../define.ts";
import type { Definitions } from "../helper/definition.ts";
import { tag, type TagName } from "./control.ts";
import { CheckBoxTag, type CheckBoxTagOptions } from "./controls/check-box.ts";
import type { ChoiceOptions } from "./controls/choices.ts";
import {
  fileInput,
  type HiddenFieldOptions,
  hiddenInput,
  type InputOptions,
  passwordInput,
  type TextFieldOptions,
  textInput,
  typedInput,
} from "./controls/input.ts";
import { unboundNumberInput } from "./controls/number-input.ts";
import { RadioButtonTag, type RadioButtonTagOptions } from "./controls/radio-button.ts";
import { select, type SelectOptions } from "./controls/select.ts";
import { textArea, type TextAreaOptions } from "./controls/text-area.ts";
import type { HourOptions, MinuteOptions, MonthOptions, SecondOptions, YearOptions } from "./dates/parts.ts";
import {
  dateSelect,
  type DateSelectOptions,
  dateTimeSelect,
  type DateTimeSelectOptions,
  partSelect,
  type SinglePartOptions,
  timeSelect,
  type TimeSelectOptions,
} from "./dates/selects.ts";
import type { FormValue } from "./form-text.ts";

interface WithValue extends TagName {
  /** The initial value. It can come straight from `params`. */
  readonly value?: FormValue;
}

interface WithContent extends TagName {
  /** The initial text. */
  readonly content?: FormValue;
}

interface WithSelected extends TagName {
  /** The initial selection. It can come straight from `params`. */
  readonly selected?: OneOrMany<FormValue>;
}

type InputTag = Template<InputOptions & WithValue>;
type PartTag<Options = {}> = Template<SinglePartOptions & Options & WithSelected>;

/** Form controls that take a `name` and are not bound to a model. */
export interface TagHelpers {
  /**
   * A text input.
   *
   * @example <TextFieldTag name="q" value={params.q} label="Search" />
   */
  readonly TextFieldTag: Template<TextFieldOptions & WithValue>;
  /** An input for an email address. */
  readonly EmailFieldTag: InputTag;
  /** An input for a URL. */
  readonly UrlFieldTag: InputTag;
  /** An input for a telephone number. */
  readonly TelFieldTag: InputTag;
  /** A search box. */
  readonly SearchFieldTag: InputTag;
  /** A text input that accepts only numbers: whole numbers, unless `step` allows decimals. */
  readonly NumberFieldTag: InputTag;
  /** The browser's date picker. */
  readonly DateFieldTag: InputTag;
  /** The browser's time picker. */
  readonly TimeFieldTag: InputTag;
  /** The browser's date and time picker. A `Date` is shown in the zone of the `timeZone` setting. */
  readonly DateTimeFieldTag: InputTag;
  /** A password input. It never shows a value. */
  readonly PasswordFieldTag: Template<InputOptions & TagName>;
  /** A hidden input. */
  readonly HiddenFieldTag: Template<HiddenFieldOptions & WithValue>;
  /** A file input. Its form needs `multipart`. */
  readonly FileFieldTag: Template<InputOptions & TagName>;
  /** A `<textarea>`, with `content` as its text. */
  readonly TextAreaTag: Template<TextAreaOptions & WithContent>;
  /**
   * A checkbox. Boxes whose name ends in `[]` arrive as a list, which is empty if none is ticked.
   *
   * @example <CheckBoxTag name="formats[]" value="HD" label="HD" />
   */
  readonly CheckBoxTag: Template<CheckBoxTagOptions>;
  /** A radio button. */
  readonly RadioButtonTag: Template<RadioButtonTagOptions>;
  /**
   * A `<select>`.
   *
   * @example <SelectTag name="sort" options={["name", "createdAt"]} selected={params.sort} />
   */
  readonly SelectTag: <Item>(
    options: SelectOptions & ChoiceOptions<Item> & WithSelected,
  ) => ComponentChildren;
  /** Selects for month, day and year, which arrive as `2024-07-10`. */
  readonly DateSelectTags: Template<DateSelectOptions & WithSelected>;
  /** Selects for hour, minute and second, which arrive as `13:05:00`. */
  readonly TimeSelectTags: Template<TimeSelectOptions & WithSelected>;
  /** Selects for a date and a time, which arrive as `2024-07-10T13:05:00`. */
  readonly DateTimeSelectTags: Template<DateTimeSelectOptions & WithSelected>;
  /** A select for the year of a date. */
  readonly YearSelectTag: PartTag<YearOptions>;
  /** A select for the month of a date. */
  readonly MonthSelectTag: PartTag<MonthOptions>;
  /** A select for the day of a date. */
  readonly DaySelectTag: PartTag;
  /** A select for the hour of a time. */
  readonly HourSelectTag: PartTag<HourOptions>;
  /** A select for the minute of a time. */
  readonly MinuteSelectTag: PartTag<MinuteOptions>;
  /** A select for the second of a time. */
  readonly SecondSelectTag: PartTag<SecondOptions>;
}

export const tagHelpers = {
  TextFieldTag: tag(textInput),
  EmailFieldTag: tag(typedInput("email")),
  UrlFieldTag: tag(typedInput("url")),
  TelFieldTag: tag(typedInput("tel")),
  SearchFieldTag: tag(typedInput("search")),
  NumberFieldTag: tag(unboundNumberInput),
  DateFieldTag: tag(typedInput("date")),
  TimeFieldTag: tag(typedInput("time")),
  DateTimeFieldTag: tag(typedInput("datetime-local")),
  PasswordFieldTag: tag(passwordInput),
  HiddenFieldTag: tag(hiddenInput),
  FileFieldTag: tag(fileInput),
  TextAreaTag: tag(textArea, "content"),
  CheckBoxTag,
  RadioButtonTag,
  SelectTag: tag(select, "selected"),
  DateSelectTags: tag(dateSelect, "selected"),
  TimeSelectTags: tag(timeSelect, "selected"),
  DateTimeSelectTags: tag(dateTimeSelect, "selected"),
  YearSelectTag: tag(partSelect<keyof YearOptions>("year"), "selected"),
  MonthSelectTag: tag(partSelect<keyof MonthOptions>("month", { monthDisplay: "names" }), "selected"),
  DaySelectTag: tag(partSelect("day"), "selected"),
  HourSelectTag: tag(partSelect<keyof HourOptions>("hour", { twelveHour: false }), "selected"),
  MinuteSelectTag: tag(partSelect<keyof MinuteOptions>("minute", { minuteStep: 1 }), "selected"),
  SecondSelectTag: tag(partSelect<keyof SecondOptions>("second", { secondStep: 1 }), "selected"),
} satisfies Definitions<TagHelpers>;
