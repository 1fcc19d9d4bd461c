import type { Field } from "./fields.ts";
import { objectKey } from "./names.ts";
import { foreignKeyOn, type ParentRows } from "./parent-rows.ts";
import type { Resource } from "./resource.ts";
import { samplesFor } from "./samples.ts";
import { quote } from "./templates.ts";

/**
 * The data for a scaffold's test: the values to enter, a field to change,
 * and a required field to leave blank.
 */
export function testData(resource: Resource, entered: readonly Field[], rows: ParentRows) {
  const entry = ({ label }: Field, code: string): string => `${objectKey(label)}: ${code}`;
  const isReference = ({ column }: Field): boolean => foreignKeyOn(resource.table, column) !== undefined;
  // An existing table's check constraints may reject a sample,
  // so only its required fields and keys are entered.
  const filled = entered
    .filter((field) => field.isRequired || field.isKey || (resource.migration && !isReference(field)))
    .map((field) => entry(field, rows.keyFor(field) ?? quote(samplesFor(field.column)[0])));

  const hasOwnRow = rows.models.has(resource.table);
  const changeable = entered
    .filter((field) => !isReference(field) && !field.isKey && !hasOwnRow)
    .filter(({ column }) => ["text", "integer", "date", "boolean"].includes(column.kind));
  const changed = changeable.find(({ isRequired }) => isRequired) ?? changeable[0];
  const required = entered.find(({ isRequired, column }) => isRequired && column.kind !== "boolean");
  const changedTo = changed && quote(samplesFor(changed.column)[1]);
  const missing = resource.fields.filter((field) => field.isRequired && !entered.includes(field));
  return {
    parentRows: rows.statements,
    unchecked: [...rows.unchecked],
    /** Required columns that the test has no value for, so that it cannot add a row. */
    unfilled: [...missing.map(({ column }) => column.name), ...rows.unfilled],
    hasOwnRow,
    filled,
    change: changed &&
      changedTo && { key: objectKey(changed.property), value: changedTo, entry: entry(changed, changedTo) },
    omission: required && entry(required, '""'),
  };
}
