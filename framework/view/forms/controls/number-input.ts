// Number fields are text inputs, because `type="number"` ignores unexpected keystrokes:
// `12,5` is sent as 125.
import { type Decimal, formatDecimal, parseDecimal } from "../../../database/values/decimal.ts";
import { type Control, control } from "../control.ts";
import type { Field } from "../field.ts";
import { labelDefaults } from "../labelled.ts";
import { type InputOptions, textInput } from "./input.ts";
import { type NumberLimits, numberPattern } from "./number-pattern.ts";

const ZERO: Decimal = { units: 0n, scale: 0 };
const ONE: Decimal = { units: 1n, scale: 0 };

/** Refuses `1.000`, which may mean a thousand. */
const NOT_THOUSANDS = String.raw`(?!-?[1-9]\d{0,2}\.\d{3}$)`;

function decimalOf(value: unknown): Decimal | undefined {
  return /^(?:string|number|bigint)$/.test(typeof value) ? parseDecimal(String(value)) : undefined;
}

/** The `title` text, which browsers add to their validation message when the pattern does not match. */
function describe({ min, max, places }: NumberLimits): string {
  const [from, to] = [min && formatDecimal(min), max && formatDecimal(max)];
  const range =
    from && to ? ` from ${from} to ${to}` : from ? ` of ${from} or more` : to ? ` of ${to} or less` : "";
  if (places === 0) return `A whole number${range}, without commas or points`;
  const decimals =
    places === undefined ? "any decimals" : places === 1 ? "one decimal" : `up to ${places} decimals`;
  return `A number${range}, without commas, and with a point before ${decimals}`;
}

/** The attributes that make a text input validate `min`, `max` and `step` as `type="number"` would. */
function checksFor(field: Field, options: InputOptions, step: Decimal | undefined): object {
  const [min, max, shown] = [options.min, options.max, field.text].map(decimalOf);
  // As in HTML, steps count from `min`, or else from the value that the field starts with.
  const base = min ?? shown ?? ZERO;
  const places = step && Math.max(step.scale, base.scale);
  const limits = { min, max, places };
  // Reject an ambiguous `1.000` here only if there is no column. With a column, the model checks for it.
  const rejectsThousands = field.kind === undefined && (places ?? 3) < 3 && !/\.\d{3}$/.test(field.text);
  // A very large or small float is shown with an exponent, so the pattern must also accept that exact text.
  const asShown = shown && /e/i.test(field.text) ? `|${field.text.replace(/[.+]/g, "\\$&")}` : "";
  // A pattern can only limit decimal places.
  // A step such as 5 or 0.25 is checked by the framework's browser script.
  const needsScript = step !== undefined && (step.units !== 1n || step.scale !== places);
  return {
    pattern: `${rejectsThousands ? NOT_THOUSANDS : ""}${numberPattern(limits)}${asShown}`,
    title: options.title ?? describe(limits),
    ...(needsScript && {
      "data-step": formatDecimal(step),
      "data-step-from": formatDecimal(base),
    }),
  };
}

function numberControl(isBound: boolean): Control<InputOptions> {
  return control<InputOptions>(labelDefaults, (field, options, view) => {
    const { min, max, step: ownStep, ...attributes } = options;
    // A bound field with no `min`, `max` or `step` gets no pattern: the model validates whatever is typed.
    const isChecked = !isBound || (min ?? max ?? ownStep) !== undefined;
    const stepText = ownStep ?? field.limits.step ?? (isChecked ? 1 : "any");
    const given = decimalOf(stepText);
    const step = stepText === "any" ? undefined : given && given.units > 0n ? given : ONE;
    // Preact also accepts the spelling `inputMode`, so avoid writing the attribute twice.
    const keypad = "inputMode" in options ? {} : { inputmode: step?.scale === 0 ? "numeric" : "decimal" };
    const checks = isChecked && checksFor(field, options, step);
    return textInput.render(field, { ...keypad, ...attributes, ...checks }, view);
  });
}

export const numberInput = numberControl(true);
export const unboundNumberInput = numberControl(false);
