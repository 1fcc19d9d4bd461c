import { Fragment, jsx } from "preact/jsx-runtime";
import { renderToString } from "preact-render-to-string";
import { describeProperty, formValue, isRecord } from "../../../model/form-binding.ts";
import { component, type Helper } from "../../helper/definition.ts";
import { escapeText } from "../../plain-html.ts";
import { raw } from "../../raw.ts";
import type { Control } from "../control.ts";
import { type BindingOptions, renderBound } from "./bound-field.ts";

type Options = BindingOptions & Readonly<Record<string, unknown>>;

/** The cached HTML before and after an input's value, for one set of options. */
interface CachedHtml {
  readonly options: readonly (readonly [name: string, value: unknown])[];
  readonly before: string;
  readonly after: string;
}

/** The cache's size for each property. Bounded, because options may come from user data. */
const MAX_CACHED = 8;
const PLACEHOLDER = "\0";
/** Text that may change the markup: a line break needs a textarea, and outer spaces a plain text input. */
const MAY_CHANGE_MARKUP = /[\r\n]|^\s|\s$/;

function hasOptions({ options }: CachedHtml, given: Options): boolean {
  let count = 0;
  for (const name in given) {
    const option = options[count++];
    if (option?.[0] !== name || option[1] !== given[name]) return false;
  }
  return count === options.length;
}

const isConstant = (value: unknown): boolean => typeof value !== "object" && typeof value !== "function";

/**
 * Like `bound`, but faster, for one-line text inputs. For a record without errors, only the value differs
 * between records of a model, so the HTML around it is rendered once and cached.
 */
export function boundText<Own>(kind: Control<Own>): Helper<Own> {
  const cache = new WeakMap<object, CachedHtml[]>();
  const { call } = component<Options>({}, (given, view) => {
    const { objectName, property, association, type } = given;
    const record = association === undefined && type === undefined ? view.props[objectName] : undefined;
    // An empty value skips the cache, since Preact writes an empty attribute differently.
    const text = isRecord(record) && record.errorCount() === 0 ? formValue(record, property) : "";
    if (!isRecord(record) || text === "" || MAY_CHANGE_MARKUP.test(text))
      return renderBound(kind, given, view);

    const description = describeProperty(record, property);
    const known = cache.get(description) ?? [];
    let cached = known.find((each) => hasOptions(each, given));
    if (cached === undefined && known.length < MAX_CACHED && Object.values(given).every(isConstant)) {
      const children = renderBound(kind, given, view, PLACEHOLDER);
      const [before = "", after, ...more] = renderToString(jsx(Fragment, { children })).split(PLACEHOLDER);
      if (after !== undefined && more.length === 0) {
        cache.set(description, [...known, (cached = { options: Object.entries(given), before, after })]);
      }
    }
    return cached ? raw(cached.before + escapeText(text) + cached.after) : renderBound(kind, given, view);
  });
  return { optionsAt: 0, defaults: kind.defaults, call };
}
