import { incorrectArguments } from "../../support/error.ts";
import { isRequestData } from "../../support/request-data.ts";
import { nestedAssociations } from "../definition/association.ts";
import type { Definition } from "../definition/definition.ts";
import { invalidValue } from "../errors.ts";
import { DELETE } from "../nested-fields.ts";
import { isInstance, isNew, stateIfAny, stateOf, type Values, valuesOf } from "../record/state.ts";
import { initialize } from "../validation/bad-input.ts";
import { copyValue, isBlank } from "../values/compare.ts";
import { assignChildren } from "./assign-children.ts";
import { assignColumn, assignSentColumn } from "./assign-value.ts";
import { assignSentVirtual } from "./assign-virtual.ts";
import { checkGuarded, type Permit, requestGuard } from "./guard.ts";

export interface Assigning {
  readonly permit?: Permit;
  readonly callbacks?: boolean | undefined;
  readonly allowExplicitTimestamps?: boolean | undefined;
}

/** Checks that a caller's properties are an object. Missing data, as from an empty form, becomes `{}`. */
export function propertiesIn(definition: Definition, data: unknown): Readonly<Values> {
  if (data === undefined || data === null) return {};
  if (typeof data === "object" && !Array.isArray(data)) return valuesOf(data);
  throw invalidValue(
    `The properties for a \`${definition.name}\` came as ${Array.isArray(data) ? "a list" : "a single value"}.`,
    `Send each under its name, as in \`${definition.name}[name]\`.`,
  );
}

/** Sets several properties. Request data sets only those that the model, or the call, allows. */
export function assign(definition: Definition, record: Values, data: unknown, options: Assigning): void {
  const properties = propertiesIn(definition, data);
  const isSent = isRequestData(data);
  if (isSent) checkGuarded(definition, properties, options.permit);
  const allows = isSent ? requestGuard(definition, record, options.permit) : undefined;
  if (options.allowExplicitTimestamps) stateOf(record).allowsExplicitTimestamps = true;

  for (const given of Object.keys(properties)) {
    const [name, value] = [definition.spell(given), properties[given]];
    if (allows ? !allows(name) : value === undefined || name === DELETE) continue;
    const column = definition.findColumn(name);
    // A request may send the `lockVersion` that it loaded, but may not choose a new record's.
    if (isSent && column !== undefined && column === definition.lockVersion && isNew(record)) continue;
    const association = column
      ? undefined
      : nestedAssociations(definition).find((each) => each.name === name);
    if (column) (isSent ? assignSentColumn : assignColumn)(definition, record, column, value);
    else if (association) assignChildren(association, record, value, { build, assign });
    else if (isSent) assignSentVirtual(definition, record, name, value);
    else record[checkedName(definition, record, name)] = value;
  }
}

function checkedName(definition: Definition, record: Values, name: string): string {
  if (name !== "__proto__" && typeof record[name] !== "function") return name;
  throw incorrectArguments(
    `\`${name}\` is a method of the \`${definition.name}\` model, and cannot be set.`,
    "Leave it out of the properties.",
  );
}

/** Implements `new`. `fixed` values, such as the parent's key, override the data. */
export function build(
  definition: Definition,
  data: unknown,
  options: Assigning,
  fixed?: Readonly<Values>,
): Values {
  const record = valuesOf(new definition.Class());
  for (const { name, kind } of nestedAssociations(definition)) record[name] = kind === "hasMany" ? [] : null;
  assign(definition, record, isInstance(data) ? { ...data } : data, options);
  if (fixed !== undefined) assign(definition, record, fixed, {});
  for (const [name, { defaultValue }] of definition.declarations.properties) {
    if (defaultValue !== undefined && isBlank(record[name]) && !stateIfAny(record)?.refusals?.has(name))
      assign(definition, record, { [name]: copyValue(defaultValue) }, {});
  }
  if (options.callbacks !== false) initialize(definition, record);
  return record;
}
