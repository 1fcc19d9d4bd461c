import type { ComponentChildren, ComponentType } from "preact";
import {
  type ElementName,
  element,
  type PrefixedAttributes,
  tokens,
  withoutPrefix,
} from "../helper/attributes.ts";
import { jsx } from "preact/jsx-runtime";
import type { View } from "../view.ts";
import type { Field } from "./field.ts";

/** What a field's `wrapper` receives. */
export interface FieldWrapperProps {
  /** The label and the control. */
  readonly children: ComponentChildren;
  /** The control's id. */
  readonly id: string;
  /** The property's error messages. */
  readonly errors: readonly string[];
}

/** The options that every visible field has. */
export interface LabelOptions extends PrefixedAttributes<"label"> {
  /** The label; false or `""` for none. A field bound to a model defaults to its property's label. */
  readonly label?: ComponentChildren;
  /** Where the label goes. Default `around`. */
  readonly labelPlacement?: "around" | "before" | "after" | undefined;
  /** Content to insert just before the control. */
  readonly prepend?: ComponentChildren;
  /** Content to insert just after the control. */
  readonly append?: ComponentChildren;
  /** Content to insert just before the label. */
  readonly prependToLabel?: ComponentChildren;
  /** Content to insert just after the label. */
  readonly appendToLabel?: ComponentChildren;
  /** A component to put around the whole field. */
  readonly wrapper?: ComponentType<FieldWrapperProps> | undefined;
  /** The element around a field that has errors; `""` for none. Default `span`. */
  readonly errorElement?: ElementName | "" | undefined;
  /** The class of `errorElement`. Default `field-with-errors`. */
  readonly errorClass?: string | undefined;
  /** The control's id. Default: derived from its name. */
  readonly id?: string | undefined;
  readonly "aria-describedby"?: string | undefined;
}

export const labelDefaults = {
  labelPlacement: "around",
  errorElement: "span",
  errorClass: "field-with-errors",
} satisfies LabelOptions;

const OWN_OPTIONS = new Set<string>([
  "label",
  "labelPlacement",
  "prepend",
  "append",
  "prependToLabel",
  "appendToLabel",
  "wrapper",
  "errorElement",
  "errorClass",
  "id",
] satisfies (keyof LabelOptions)[]);

/** Renders the control itself, given its id, its name and the options that `labelled` did not use. */
type MakeControl = (attributes: Record<string, unknown>) => ComponentChildren;

/** Renders a control with its label, and with error markup if the field has errors. */
export function labelled(
  field: Field,
  options: LabelOptions,
  view: View,
  control: MakeControl,
): ComponentChildren {
  const { label = field.label, labelPlacement, prependToLabel, appendToLabel, id = field.id } = options;
  const labelAttributes: Record<string, unknown> = {};
  const attributes: Record<string, unknown> = { id };
  for (const name in options) {
    if (OWN_OPTIONS.has(name)) continue;
    const labelAttribute = withoutPrefix("label", name);
    (labelAttribute ? labelAttributes : attributes)[labelAttribute ?? name] =
      options[name as keyof LabelOptions];
  }
  labelAttributes.for = id;
  attributes.name = field.name;
  const input = [
    options.prepend,
    control(Object.assign(attributes, errorAttributes(field, options))),
    options.append,
  ];

  const labelWith = (content: ComponentChildren) => [
    prependToLabel,
    element("label", labelAttributes, content),
    appendToLabel,
  ];
  let sequence: ComponentChildren;
  if (label === undefined || label === null || label === false || label === "") sequence = input;
  else if (labelPlacement === "before") sequence = [labelWith(label), input];
  else if (labelPlacement === "after") sequence = [input, labelWith(label)];
  else sequence = labelWith([label, input]);
  return wrapped(field, options, view, sequence);
}

/** The ARIA attributes for a field that has errors. */
export function errorAttributes(
  field: Field,
  given: Pick<LabelOptions, "aria-describedby">,
): object | undefined {
  if (field.errors.length === 0) return undefined;
  return { "aria-invalid": "true", "aria-describedby": tokens(field.messageId, given["aria-describedby"]) };
}

/** Puts the error element, and then the `wrapper`, around a field. */
export function wrapped(
  field: Field,
  options: LabelOptions,
  view: View,
  content: ComponentChildren,
): ComponentChildren {
  const { id = field.id, wrapper, errorElement, errorClass } = options;
  const { errors } = field;
  const marked =
    errorElement && errors.length > 0 ? element(errorElement, { class: errorClass }, content) : content;
  const children = errors.length > 0 ? [marked, messageIfNotShown(field, view)] : marked;
  return wrapper ? jsx(wrapper, { id, errors, children }) : children;
}

/** Adds a hidden error message if the page shows none, so that `aria-describedby` has a target. */
function messageIfNotShown({ messageId, errors }: Field, { page }: View): ComponentChildren {
  return page.output.defer((render) =>
    page.claimId(messageId) ? render(element("span", { id: messageId, hidden: true }, errors[0])) : "",
  );
}
