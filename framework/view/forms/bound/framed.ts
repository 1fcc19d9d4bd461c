import { Fragment, jsx } from "preact/jsx-runtime";
import { renderToString } from "preact-render-to-string";
import { describeProperty, formValue, isRecord } from "../../../model/form-binding.ts";
import { component, type Helper } from "../../helper/definition.ts";
import { escapeText } from "../../plain-html.ts";
import { raw } from "../../raw.ts";
import type { Control } from "../control.ts";
import { type BindingOptions, renderBound } from "./bound-field.ts";

type Options = BindingOptions & Readonly<Record<string, unknown>>;

/** The HTML around a field's value, for one set of options. */
interface Frame {
  readonly options: readonly (readonly [name: string, value: unknown])[];
  readonly before: string;
  readonly after: string;
}

/** Options can come from data, so there is no end to them. */
const MOST_FRAMES = 8;
const HOLE = "\0";
/** Text for which an input may give way to another control. */
const MAY_NOT_FIT = /[\r\n]|^\s|\s$/;

function fits({ options }: Frame, given: Options): boolean {
  let count = 0;
  for (const name in given) {
    const option = options[count++];
    if (option?.[0] !== name || option[1] !== given[name]) return false;
  }
  return count === options.length;
}

const isConstant = (value: unknown): boolean => typeof value !== "object" && typeof value !== "function";

/**
 * A bound input that shows a line of text as it is. Without errors, all but its value is the same for every record
 * of a model, so that much is rendered once.
 */
export function boundText<Own>(kind: Control<Own>): Helper<Own> {
  const frames = new WeakMap<object, Frame[]>();
  const { call } = component<Options>({}, (given, view) => {
    const { objectName, property, association, type } = given;
    const record = association === undefined && type === undefined ? view.props[objectName] : undefined;
    // Preact writes an empty value in a way of its own.
    const text = isRecord(record) && record.errorCount() === 0 ? formValue(record, property) : "";
    if (!isRecord(record) || text === "" || MAY_NOT_FIT.test(text)) return renderBound(kind, given, view);

    const description = describeProperty(record, property);
    const known = frames.get(description) ?? [];
    let frame = known.find((each) => fits(each, given));
    if (frame === undefined && known.length < MOST_FRAMES && Object.values(given).every(isConstant)) {
      const children = renderBound(kind, given, view, HOLE);
      const [before = "", after, ...more] = renderToString(jsx(Fragment, { children })).split(HOLE);
      if (after !== undefined && more.length === 0) {
        frames.set(description, [...known, (frame = { options: Object.entries(given), before, after })]);
      }
    }
    return frame ? raw(frame.before + escapeText(text) + frame.after) : renderBound(kind, given, view);
  });
  return { optionsAt: 0, defaults: kind.defaults, call };
}
