import { nestedAssociations } from "../definition/association.ts";
import { type Definition, perDefinition } from "../definition/definition.ts";
import { callbacksFor, runCallbacks } from "../record/callbacks.ts";
import { heldRecords } from "../record/links.ts";
import { addMessage } from "../record/record-errors.ts";
import { isNew, stateOf, type Values } from "../record/state.ts";
import { isEmpty } from "../values/compare.ts";
import { EMPTY } from "../values/problem.ts";
import { convertColumns, type Fault, isMandatory } from "./columns.ts";
import type { Rule } from "./rule.ts";

/** The declared rules for a new record and for a stored one, in the order that they run. */
export const rulesOf = perDefinition((definition) => {
  const rules = definition.declarations.rules.map((rule) => ({
    ...rule,
    property: definition.spell(rule.property),
  }));
  const only = (when: string) => rules.filter(({ options }) => (options.when ?? "onSave") === when);
  return {
    onCreate: [...only("onSave"), ...only("onCreate")],
    onUpdate: [...only("onSave"), ...only("onUpdate")],
  };
});

/** The columns that get an automatic presence rule. One of the model's own takes its place. */
export const automaticallyRequired = perDefinition((definition) => {
  const { onCreate, onUpdate } = rulesOf(definition);
  const declared = [...onCreate, ...onUpdate]
    .filter(({ kind }) => kind === "presence")
    .map(({ property }) => property);
  const columns = definition.hasAutomaticValidations ? definition.columns : [];
  return columns.filter(
    (each) =>
      isMandatory(definition, each) && !definition.keys.includes(each) && !declared.includes(each.name),
  );
});

/** The rules that have something to say of text which is not of its column's type. */
const ABOUT_TYPE = new Set(["numericality", "format"]);

export interface Validating {
  readonly callbacks?: boolean | undefined;
  /** The foreign key that a parent which is not saved yet will fill in. */
  readonly awaited?: readonly string[];
}

/** Runs the rules and the callbacks around them. The record's errors must have been cleared. */
export async function validate(
  definition: Definition,
  record: Values,
  options: Validating,
): Promise<boolean> {
  const moment = isNew(record) ? "OnCreate" : "OnUpdate";
  const runs = options.callbacks !== false;
  const before = runs ? callbacksFor(definition, ["beforeValidation", `beforeValidation${moment}`]) : [];
  if (before.length > 0 && !(await runCallbacks(definition, record, before))) return false;

  const { errors } = stateOf(record);
  const faults = convertColumns(definition, record);
  const skipped = skippedProperties(definition, record, options);
  const rules = rulesOf(definition)[isNew(record) ? "onCreate" : "onUpdate"];
  for (const rule of rules)
    if (!skipped(rule.property)) await applyRule(definition, record, rule, faults.get(rule.property));

  const hasError = (name: string): boolean => errors.some(({ property }) => property === name);
  for (const { name } of automaticallyRequired(definition)) {
    if (isEmpty(record[name]) && !Array.isArray(record[name]) && !skipped(name))
      addMessage(definition, record, name, EMPTY.message);
  }
  for (const [name, { problem, isUnreadable }] of faults) {
    if ((isUnreadable || definition.hasAutomaticValidations) && !hasError(name))
      addMessage(definition, record, name, problem.message);
  }
  if (stateOf(record).errors.length > 0) return false;

  const after = runs ? callbacksFor(definition, ["afterValidation", `afterValidation${moment}`]) : [];
  return (
    after.length === 0 ||
    ((await runCallbacks(definition, record, after)) && stateOf(record).errors.length === 0)
  );
}

/** Nothing can be said of a column that was not selected, or of a foreign key that the save will fill in. */
function skippedProperties(
  definition: Definition,
  record: Values,
  { awaited = [] }: Validating,
): (name: string) => boolean {
  const parents = nestedAssociations(definition).filter(
    ({ kind, name }) => kind === "belongsTo" && heldRecords(record[name]).length > 0,
  );
  const filledIn = [...awaited, ...parents.flatMap(({ links }) => links.map(({ own }) => own.name))];
  return (name) =>
    filledIn.includes(name) ||
    (record[name] === undefined && !isNew(record) && definition.findColumn(name) !== undefined);
}

async function applyRule(
  definition: Definition,
  record: Values,
  rule: Rule,
  fault: Fault | undefined,
): Promise<void> {
  const { kind, property, options, passes } = rule;
  const { condition, unless, allowBlank, message = "" } = options;
  if (condition && !(await Reflect.apply(condition, record, [record]))) return;
  if (unless && (await Reflect.apply(unless, record, [record]))) return;
  if (fault?.isUnreadable && !ABOUT_TYPE.has(kind)) return;

  const value = record[property];
  const judgesBlanks = kind === "presence" || kind === "confirmation" || kind === "custom";
  const isValid =
    !judgesBlanks && isEmpty(value) ? allowBlank : await passes({ definition, record, property, value });
  if (isValid) return;
  addMessage(
    definition,
    record,
    kind === "confirmation" ? `${property}Confirmation` : property,
    message,
    options,
    property,
  );
}
