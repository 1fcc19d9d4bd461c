import type { ColumnKind } from "../../database/schema/schema.ts";
import type { Field } from "./fields.ts";
import { memberOf } from "./names.ts";
import { quote } from "./templates.ts";

const CONTROLS: Partial<Record<ColumnKind, string>> = {
  integer: "NumberField",
  bigint: "NumberField",
  decimal: "NumberField",
  float: "NumberField",
  boolean: "CheckBox",
  date: "DateField",
  time: "TimeField",
  datetime: "DateTimeField",
  json: "TextArea",
};

/** Column names that suggest one line of text, even with no length limit, as is common on PostgreSQL. */
const ONE_LINE = /(?:name|title|code|email|slug|url|phone|city|sku)$/i;

/** Whether a value may be too long for a one-line input or a table cell. */
export function isLong({ column, isKey, parent }: Field): boolean {
  if (column.kind !== "text") return column.kind === "json";
  const isLine = isKey || parent || column.values || column.isUuid || ONE_LINE.test(column.name);
  return !isLine && (column.maxLength ?? Infinity) > 500;
}

/** Whether the field can be shown and edited as text. */
export function isPresentable({ column }: Field): boolean {
  return column.kind !== "binary" && column.kind !== "other";
}

/** The helper that edits a field. */
export function helperFor(field: Field): string {
  if (field.parent || field.column.values) return "Select";
  return CONTROLS[field.column.kind] ?? (isLong(field) ? "TextArea" : "TextField");
}

/** The JSX that edits a field. `one` is the name of the record's variable. */
export function controlFor(field: Field, one: string): string {
  const { column, parent, property, label } = field;
  const attributes = [`objectName="${one}"`, `property="${property}"`, `label="${label}"`];
  if (parent)
    attributes.push(`options={${parent.choices}} valueField="${parent.key}" textField="${parent.caption}"`);
  else if (column.values) attributes.push(`options={${quote(column.values)}}`);
  if (helperFor(field) === "Select") attributes.push("includeBlank");
  return `<${helperFor(field)} ${attributes.join(" ")} />`;
}

/** The JSX that shows a field. `one` is the name of the record's variable, whose parents must be included. */
export function displayOf({ column, parent, property }: Field, one: string): string {
  const value = memberOf(one, property);
  if (parent)
    return `{${memberOf(`${one}.${parent.association}${column.nullable ? "?" : ""}`, parent.caption)}}`;
  if (column.kind === "boolean") return `{${value} ? "Yes" : "No"}`;
  if (column.kind === "datetime") return `<Time value={${value}} />`;
  return column.kind === "json" ? `{${value} === null || JSON.stringify(${value})}` : `{${value}}`;
}
