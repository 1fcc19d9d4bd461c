import type { ComponentChildren } from "preact";
import type { ColumnKind } from "../../../database/schema/schema.ts";
import type { Definitions } from "../../helper/definition.ts";
import { checkBox, type CheckBoxOptions } from "../controls/check-box.ts";
import { checkBoxGroup, type CheckBoxGroupOptions } from "../controls/check-box-group.ts";
import type { ChoiceOptions } from "../controls/choices.ts";
import {
  fileInput,
  type HiddenFieldOptions,
  hiddenInput,
  type InputOptions,
  passwordInput,
  type TextFieldOptions,
  textInput,
  typedInput,
} from "../controls/input.ts";
import { numberInput } from "../controls/number-input.ts";
import { radioButton, type RadioButtonOptions } from "../controls/radio-button.ts";
import { select, type SelectOptions } from "../controls/select.ts";
import { textArea, type TextAreaOptions } from "../controls/text-area.ts";
import {
  dateSelect,
  type DateSelectOptions,
  dateTimeSelect,
  type DateTimeSelectOptions,
  timeSelect,
  type TimeSelectOptions,
} from "../dates/selects.ts";
import { bound } from "./bound-field.ts";
import { boundText } from "./cached-input.ts";
import {
  HasManyCheckBox,
  type HasManyCheckBoxOptions,
  HasManyRadioButton,
  type HasManyRadioButtonOptions,
} from "./has-many.ts";
import type {
  AssociationPath,
  Binding,
  Bound,
  ManyName,
  ModelAt,
  ObjectName,
  PropertyName,
  PropertyOption,
  Reached,
} from "./names.ts";

type Numeric = "integer" | "bigint" | "decimal" | "float";

/** The column kinds whose values can be written as text. */
type Textual = Exclude<ColumnKind, "binary">;

/** A model-bound control with a list of choices. */
type BoundChoice<Props, Kind, Options> = <
  Name extends ObjectName<Props>,
  const Path extends AssociationPath<ModelAt<Props, Name>> = undefined,
  Item = never,
>(
  options: Binding<Props, Name, Path, Kind> & Options & Partial<ChoiceOptions<Item>>,
) => ComponentChildren;

interface HasManyNames<Name, Association> {
  /** The prop that holds the parent. */
  readonly objectName: Name;
  /** A `hasMany` association of the parent. It must have been loaded with `include`. */
  readonly association: Association;
}

/** Form controls bound to a property of a model in the template's props. They mark its errors too. */
export interface BoundHelpers<Props> {
  /**
   * A text input.
   *
   * @example <TextField objectName="user" property="name" />
   */
  readonly TextField: Bound<Props, Exclude<Textual, "boolean">, TextFieldOptions>;
  /** An input for an email address. */
  readonly EmailField: Bound<Props, "text", InputOptions>;
  /** An input for a URL. */
  readonly UrlField: Bound<Props, "text", InputOptions>;
  /** An input for a telephone number. */
  readonly TelField: Bound<Props, "text", InputOptions>;
  /** A search box. */
  readonly SearchField: Bound<Props, "text", InputOptions>;
  /** A text input with a keypad for numbers. The browser checks `min`, `max` and `step`. */
  readonly NumberField: Bound<Props, Numeric, InputOptions>;
  /** The browser's date picker. */
  readonly DateField: Bound<Props, "date", InputOptions>;
  /** The browser's time picker. */
  readonly TimeField: Bound<Props, "time", InputOptions>;
  /** The browser's date and time picker, in the zone of the `timeZone` setting. */
  readonly DateTimeField: Bound<Props, "datetime", InputOptions>;
  /** A password input. It never shows a value. */
  readonly PasswordField: Bound<Props, "text", InputOptions>;
  /** A hidden input. */
  readonly HiddenField: Bound<Props, Textual, HiddenFieldOptions>;
  /** A file input. Its form needs `multipart`. */
  readonly FileField: Bound<Props, "binary" | "other", InputOptions>;
  /** A `<textarea>`. */
  readonly TextArea: Bound<Props, "text" | "json" | "other", TextAreaOptions>;
  /**
   * A checkbox, which also sends a value when it is not ticked.
   *
   * @example <CheckBox objectName="user" property="isAdmin" />
   */
  readonly CheckBox: Bound<Props, "boolean" | "integer", CheckBoxOptions>;
  /**
   * A `<fieldset>` of checkboxes, for a property that holds a list.
   *
   * @example <CheckBoxGroup objectName="film" property="formats" options={["SD", "HD"]} />
   */
  readonly CheckBoxGroup: BoundChoice<Props, "json" | "other", CheckBoxGroupOptions>;
  /**
   * A radio button.
   *
   * @example <RadioButton objectName="user" property="plan" tagValue="free" />
   */
  readonly RadioButton: Bound<Props, Exclude<Textual, "json">, RadioButtonOptions>;
  /**
   * A `<select>`. An enum column needs no `options`.
   *
   * @example <Select objectName="ship" property="portId" options={ports} textField="name" />
   */
  readonly Select: BoundChoice<Props, Textual, SelectOptions>;
  /** Selects for month, day and year. */
  readonly DateSelect: Bound<Props, "date" | "datetime", DateSelectOptions>;
  /** Selects for hour, minute and second. */
  readonly TimeSelect: Bound<Props, "time" | "datetime", TimeSelectOptions>;
  /** Selects for a date and a time, in the zone of the `timeZone` setting. */
  readonly DateTimeSelect: Bound<Props, "datetime", DateTimeSelectOptions>;
  /**
   * A checkbox for the child with these `keys`. Ticking it adds the child,
   * and unticking it deletes the child.
   *
   * @example <HasManyCheckBox objectName="post" association="taggings" keys={[post.id, tag.id]} label={tag.name} />
   */
  readonly HasManyCheckBox: <Name extends ObjectName<Props>>(
    options: HasManyNames<Name, NoInfer<ManyName<ModelAt<Props, Name>>>> & HasManyCheckBoxOptions,
  ) => ComponentChildren;
  /** A radio button for a property of the child with these `keys`. Submitting it adds the child if missing. */
  readonly HasManyRadioButton: <
    Name extends ObjectName<Props>,
    Association extends ManyName<ModelAt<Props, Name>>,
  >(
    options: HasManyNames<Name, Association> &
      PropertyOption<NoInfer<PropertyName<Reached<ModelAt<Props, Name>, Association>, Textual>>> &
      HasManyRadioButtonOptions,
  ) => ComponentChildren;
}

export const boundHelpers = {
  TextField: boundText(textInput),
  EmailField: boundText(typedInput("email")),
  UrlField: boundText(typedInput("url")),
  TelField: boundText(typedInput("tel")),
  SearchField: boundText(typedInput("search")),
  NumberField: bound(numberInput),
  DateField: bound(typedInput("date")),
  TimeField: bound(typedInput("time")),
  DateTimeField: bound(typedInput("datetime-local")),
  PasswordField: bound(passwordInput),
  HiddenField: bound(hiddenInput),
  FileField: bound(fileInput),
  TextArea: bound(textArea),
  CheckBox: bound(checkBox),
  CheckBoxGroup: bound(checkBoxGroup),
  RadioButton: bound(radioButton),
  Select: bound(select),
  DateSelect: bound(dateSelect),
  TimeSelect: bound(timeSelect),
  DateTimeSelect: bound(dateTimeSelect),
  HasManyCheckBox,
  HasManyRadioButton,
} satisfies Definitions<BoundHelpers<never>>;
