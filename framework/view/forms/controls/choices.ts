import { lazily } from "../../../support/utilities/lazily.ts";
import { obfuscatorFor } from "../../../routing/obfuscation.ts";
import { isList } from "../../../support/utilities/lists.ts";
import { optionsMissing, unknownOptionField } from "../../errors.ts";
import type { View } from "../../view.ts";
import { type Field, keepsSpelling, looseForm, type Scalar } from "../field.ts";
import { formText } from "../form-text.ts";

/** The fields of a row that can be an option's value or text. */
type FieldOf<Item> = Item extends Scalar | readonly unknown[]
  ? never
  : {
      [Name in keyof Item & string]: NonNullable<Item[Name]> extends Scalar | Date ? Name : never;
    }[keyof Item & string];

/** The options of a control with a list of choices. */
export interface ChoiceOptions<Item = Readonly<Record<string, Scalar>>> {
  /** The choices: values, `[value, text]` pairs, rows or models, or an object or `Map` from value to text. */
  readonly options: readonly Item[] | ReadonlyMap<Scalar, Scalar> | { readonly [value: string]: Scalar };
  /** The field to use as each option's value. Default: a model's key, or a row's first numeric field. */
  readonly valueField?: NoInfer<FieldOf<Item>> | undefined;
  /** The field to use as each option's text. Default: the row's first string field. */
  readonly textField?: NoInfer<FieldOf<Item>> | undefined;
}

export interface Choice {
  readonly value: string;
  readonly text: string;
  readonly isChosen: boolean;
  /** The value from `options`, before conversion to a string. */
  readonly given?: unknown;
}

type Source = Omit<ChoiceOptions, "options"> & Pick<ChoiceOptions<unknown>, "options">;

type Pair = readonly [value: unknown, text: unknown];

const keyOrder = lazily(() => new Intl.Collator("en", { numeric: true }));

/** A control's choices, with the field's current values marked as chosen. */
export function choicesFor(field: Field, source: ChoiceOptions, view: View): Choice[] {
  const options = source.options ?? field.values;
  if (options === undefined) throw optionsMissing(field.name);
  const offered = pairsOf({ ...source, options }, view).map(([given, text]) => ({
    value: formText(given, view),
    text: formText(text, view),
    given,
  }));
  const chosen = chosenAmong(offered, field);
  const values = new Set(offered.map(({ value }) => value));

  // Add a saved value that is missing from the options.
  // Otherwise submitting the form would silently replace it.
  const isKept = (value: string) =>
    field.isStored && !values.has(value) && (value !== "" || offered.length > 0);
  const kept = [...chosen.keys()].filter(isKept).map((value) => ({ value, text: value }));
  return [...kept, ...offered].map((choice) => ({
    ...choice,
    value: (keepsSpelling(field) && chosen.get(choice.value)) || choice.value,
    isChosen: chosen.delete(choice.value),
  }));
}

/**
 * Maps the value of each chosen option to the field's text that it matches.
 * Exact matches win over loose ones.
 */
function chosenAmong(offered: readonly { readonly value: string }[], { texts }: Field): Map<string, string> {
  const exact = new Set(offered.map(({ value }) => value));
  const loose = new Map(offered.toReversed().map(({ value }) => [looseForm(value), value]));
  const chosen = new Map(texts.filter((text) => exact.has(text)).map((text) => [text, text]));
  for (const text of texts.filter((each) => !exact.has(each))) {
    const near = loose.get(looseForm(text));
    chosen.set(near === undefined || chosen.has(near) ? text : near, text);
  }
  return chosen;
}

/** A GET form puts its values in the URL, so they are obfuscated there if `obfuscateUrls` is on. */
export function sentValue(value: string, { page, request }: View): string {
  return page.isInGetForm ? obfuscatorFor(request.urlContext.settings).obfuscate(value) : value;
}

function pairsOf({ options, valueField, textField }: Source, view: View): Pair[] {
  if (!isList(options)) {
    const entries: Pair[] = options instanceof Map ? [...options] : Object.entries(options);
    return entries.sort(([one], [other]) => keyOrder().compare(String(one), String(other)));
  }
  const items: readonly unknown[] = options;
  const rows = items.filter(isRow);
  const guess = guessFields(rows);
  return items.map((item): Pair => {
    if (isList(item)) return [item[0], item.length > 1 ? item[1] : item[0]];
    if (!isRow(item)) return [item, typeof item === "string" ? view.use("humanize", item) : item];
    const key =
      valueField === undefined && "key" in item && typeof item.key === "function" ? item.key() : undefined;
    return [key ?? read(item, valueField ?? guess.value), read(item, textField ?? guess.text)];
  });
}

function isRow(item: unknown): item is object {
  return typeof item === "object" && item !== null && !isList(item) && !(item instanceof Date);
}

function guessFields(rows: readonly object[]): { value: string; text: string } {
  const columns = Object.keys(rows[0] ?? {});
  const firstOf = (...types: string[]) =>
    columns.find((column) => rows.some((row) => types.includes(typeof Reflect.get(row, column))));
  const [value, text] = [firstOf("number", "bigint"), firstOf("string")];
  if (value !== undefined && text !== undefined) return { value, text };
  const [first = "", second = first] = columns;
  return { value: first, text: second };
}

function read(row: object, name: string): unknown {
  if (!(name in row)) throw unknownOptionField(name, Object.keys(row));
  return Reflect.get(row, name);
}
