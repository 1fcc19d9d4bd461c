import { incorrectArguments } from "../../support/error.ts";
import { upperFirst } from "../../support/text/names.ts";
import { isRequestData } from "../../support/request-data.ts";
import type { Definition } from "../definition/definition.ts";
import { invalidValue } from "../errors.ts";
import { findEach, findRecord } from "../query/finders.ts";
import type { Filter } from "../query/planning/query.ts";
import { Sql } from "../query/fragments/sql.ts";
import { callMethod } from "../record/callbacks.ts";
import { type Values, valuesOf } from "../record/state.ts";
import { convertColumns } from "../validation/columns.ts";
import { assign, type Assigning, build, propertiesIn } from "./assign.ts";
import { atomically } from "./atomically.ts";
import { deleteRows, updateRows } from "./bulk-statements.ts";
import type { Deleting } from "./delete.ts";
import { saveOptions, type Saving } from "./save.ts";

/** The options that choose the records for `updateAll`, `deleteOne` and the like. */
export interface Targeting extends Filter {
  readonly order?: unknown;
  readonly instantiate?: boolean | undefined;
  readonly callbacks?: boolean | undefined;
}

export type Updating = Targeting & Saving & Assigning & { readonly properties?: unknown };

export async function create(
  definition: Definition,
  data: unknown,
  options: Saving & Assigning,
  fixed?: Values,
): Promise<Values> {
  const record = build(definition, data, options, fixed);
  await callMethod(record, "save", saveOptions(options));
  return record;
}

/** Rejects `where: undefined`, which is usually an unset variable and would affect every row. */
export function checkWhere(options: Filter): void {
  if ("where" in options && options.where === undefined)
    throw incorrectArguments("`where` is undefined.", "Leave the option out if you mean every record.");
}

function targets(options: Targeting) {
  checkWhere(options);
  const { where, include, order, includeSoftDeletes, callbacks } = options;
  return { where, include, order, includeSoftDeletes, callbacks, returnIncluded: false, uncached: true };
}

const updateOptions = (options: Updating) => ({ ...saveOptions(options), permit: options.permit });
const deleteOptions = ({ transaction, callbacks, softDelete }: Deleting): Deleting => ({
  transaction,
  callbacks,
  softDelete,
});

export async function updateOne(definition: Definition, options: Updating): Promise<boolean> {
  const record = await findRecord(definition, targets(options));
  return record !== undefined && callMethod(record, "update", options.properties, updateOptions(options));
}

export async function deleteOne(definition: Definition, options: Targeting & Deleting): Promise<boolean> {
  const record = await findRecord(definition, targets(options));
  return record !== undefined && callMethod(record, "delete", deleteOptions(options));
}

/** Writes each matching record in turn, and counts the successes. */
function writeEach(
  definition: Definition,
  options: Targeting & Saving,
  write: (record: Values) => Promise<boolean>,
): Promise<number> {
  const work = async (): Promise<number> => {
    let successes = 0;
    for await (const record of findEach(definition, targets(options))) if (await write(record)) successes++;
    return successes;
  };
  return atomically(definition, options, work, false);
}

/** The columns that a bulk update sets. With no record to hold an error, a value that cannot be stored throws. */
function bulkValues(definition: Definition, { properties, permit }: Updating): Values {
  const given = propertiesIn(definition, properties);
  const entries = isRequestData(given)
    ? []
    : Object.entries(given).map(([name, value]) => [definition.column(name).name, value] as const);
  const plain = isRequestData(given)
    ? given
    : Object.fromEntries(entries.filter(([, value]) => !(value instanceof Sql)));
  const record = valuesOf(new definition.Class());
  // The class's own fields are no part of the update.
  for (const { name } of definition.columns) delete record[name];
  assign(definition, record, plain, { permit });

  for (const [name, { problem }] of convertColumns(definition, record)) {
    throw invalidValue(
      `${problem.message.replace("[property]", upperFirst(definition.label(name)))}.`,
      "Give a value that the column can hold.",
    );
  }
  const isSet = (name: string) =>
    name in record && (!isRequestData(given) || !definition.keys.some((key) => key.name === name));
  const columns = definition.columns
    .filter(({ name }) => isSet(name))
    .map(({ name }) => [name, record[name]] as const);
  return Object.fromEntries([...columns, ...entries.filter(([, value]) => value instanceof Sql)]);
}

export async function updateAll(definition: Definition, options: Updating): Promise<number> {
  if (options.instantiate) {
    return writeEach(definition, options, (record) =>
      callMethod(record, "update", options.properties, updateOptions({ ...options, transaction: undefined })),
    );
  }
  const [filter, values] = [targets(options), bulkValues(definition, options)];
  return Object.keys(values).length === 0
    ? 0
    : atomically(definition, options, () => updateRows(definition, filter, values));
}

export async function deleteAll(definition: Definition, options: Targeting & Deleting): Promise<number> {
  if (options.instantiate) {
    return writeEach(definition, options, (record) =>
      callMethod(record, "delete", deleteOptions({ ...options, transaction: undefined })),
    );
  }
  const filter = { ...targets(options), softDelete: options.softDelete };
  return atomically(definition, options, () => deleteRows(definition, filter));
}
