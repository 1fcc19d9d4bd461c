import type { ComponentChildren } from "preact";
import { isList } from "../../../support/utilities/lists.ts";
import { upperFirst } from "../../../support/text/names.ts";
import { element } from "../../helper/attributes.ts";
import type { View } from "../../view.ts";
import { optionTag, type SelectAttributes, withBlank } from "../controls/select.ts";
import type { Field } from "../field.ts";
import { formText } from "../form-text.ts";
import { labelled, type LabelOptions } from "../labelled.ts";
import { choicesOf, onTwelveHourClock, type Part, type PartOptions, type Parts, partsOf } from "./parts.ts";

export interface PartSelectsOptions extends SelectAttributes, Omit<LabelOptions, "label"> {
  /** One label to repeat on every select, or a list with a label for each select in order. */
  readonly label?: ComponentChildren;
}

/** One select, and the separator before it. */
export interface Slot {
  readonly part: Part;
  readonly before: ComponentChildren;
}

/** The defaults that `joinDateParts` uses for parts that are not submitted. */
const UNSENT: Parts = { year: "1899", month: "1", day: "1", hour: "0", minute: "0", second: "0" };

/** A slot for each part in `order`, with `separator` between them and `first` before the first. */
export function slotsFor(
  order: readonly Part[],
  separator: ComponentChildren,
  first?: ComponentChildren,
): Slot[] {
  return order.map((part, index) => ({ part, before: index === 0 ? first : separator }));
}

/**
 * Renders a select for each part of a date or time. `params` gets one joined value,
 * unless `combine` is false.
 */
export function partSelects(
  field: Field,
  wanted: readonly Slot[],
  options: PartSelectsOptions & PartOptions & { readonly combine?: boolean | undefined },
  view: View,
): ComponentChildren {
  const { startYear, endYear, monthDisplay, twelveHour, minuteStep, secondStep, ...common } = options;
  const { includeBlank, label, id = field.id, combine = true, ...rest } = common;
  const hasAmPm = twelveHour && wanted.some(({ part }) => part === "hour");
  const slots: readonly Slot[] = hasAmPm ? [...wanted, { part: "ampm", before: " " }] : wanted;
  const now = partsOf(formText(new Date(), view));
  const value = valueOf(field, slots, options, now);
  const shown = hasAmPm ? onTwelveHourClock(value) : value;

  const selects = slots.map(({ part, before }, index) => {
    const current = shown[part] ?? "";
    const blank = part !== "ampm" && (includeBlank || current === "");
    const choices = withBlank(choicesOf(part, current, options, Number(now.year)), blank);
    const isPlain = !combine && part !== "ampm";
    const name = isPlain ? field.name : `${field.name}($${part})`;
    const partOptions = {
      ...labelFor(part, index, label, field),
      ...rest,
      id: isPlain ? id : `${id}-${part}`,
    };
    const required = field.limits.required && Boolean(blank);
    const select = labelled({ ...field, name }, partOptions, view, (attributes) =>
      element("select", { required, ...attributes }, choices.map(optionTag)),
    );
    return [before, select];
  });
  return [selects, field.isStored && unshownParts(field, slots, options)];
}

function valueOf(
  field: Field,
  slots: readonly Slot[],
  options: PartSelectsOptions & PartOptions,
  now: Parts,
): Parts {
  if (/^\d+$/.test(field.text))
    return Object.fromEntries(slots.map(({ part }) => [part, String(Number(field.text))]));
  if (field.text !== "") return partsOf(field.text);
  // A saved record with no date stays blank. Otherwise just submitting its form would set today's date.
  if (options.includeBlank || field.isStored) return {};
  const onStep = (part: string | undefined, step = 1): string =>
    String(Math.floor(Number(part)) - (Math.floor(Number(part)) % Math.max(1, step)));
  return {
    ...now,
    minute: onStep(now.minute, options.minuteStep),
    second: onStep(now.second, options.secondStep),
  };
}

/** A select's label options. One without its own label gets an `aria-label` that names its part. */
function labelFor(part: Part, index: number, given: ComponentChildren, field: Field): object {
  const name = part === "ampm" ? "AM or PM" : part;
  const own = isList(given) ? given[index] : undefined;
  if (own) return { label: own };

  const common = isList(given) ? undefined : given;
  const whole = typeof common === "string" && common !== "" ? common : field.label;
  return {
    label: given === undefined && index === 0 ? field.label : (common ?? false),
    "aria-label": whole ? `${whole}: ${name}` : upperFirst(name),
  };
}

/**
 * Hidden fields for the stored parts that have no select, which would otherwise be reset. If another helper
 * renders a select for such a part, the select's value wins.
 */
function unshownParts(
  field: Field,
  slots: readonly Slot[],
  { form, disabled }: SelectAttributes,
): ComponentChildren {
  const parts = partsOf(field.text);
  if (slots.every(({ part }) => !parts[part])) return null;
  return Object.entries(parts)
    .filter(
      ([name, value]) =>
        value && value !== Reflect.get(UNSENT, name) && !slots.some(({ part }) => part === name),
    )
    .map(([name, value]) =>
      element("input", { type: "hidden", name: `${field.name}($kept-${name})`, value, form, disabled }),
    );
}
