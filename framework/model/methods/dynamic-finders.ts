import { incorrectArguments } from "../../support/error.ts";
import { isList } from "../../support/utilities/lists.ts";
import { lowerFirst } from "../../support/text/names.ts";
import type { Definition } from "../definition/definition.ts";
import type { Property } from "../definition/properties.ts";
import { optionsFor } from "../options.ts";
import { find, type Finding } from "../query/find.ts";
import { findOne, findRecord } from "../query/finders.ts";
import { narrowed, NOTHING } from "../query/conditions/operators.ts";
import { callMethod } from "../record/callbacks.ts";
import type { Values } from "../record/state.ts";
import { definitionOf } from "../scope.ts";
import { build } from "../write/assign.ts";
import { saveOptions, type Saving } from "../write/save.ts";

const FINDER = /^find(One|All|OrCreate)By(\p{L}.*)$/u;
const AND = /(?<=.)And(?=\p{Lu})/u;

/** The properties in `NameAndCity`, if all are the model's. A property may have `And` in its own name. */
export function propertiesNamed(definition: Definition, names: string): Property[] | undefined {
  const properties: Property[] = [];
  let pending = "";
  for (const part of names.split(AND)) {
    pending += (pending && "And") + part;
    const property = definition.find(pending);
    if (property === undefined) continue;
    properties.push(property);
    pending = "";
  }
  const whole = definition.find(names);
  return whole ? [whole] : pending === "" ? properties : undefined;
}

function conditionsFor(definition: Definition, names: string, given: unknown): Values {
  const missing = () => names.split(AND).map((name) => definition.property(lowerFirst(name)));
  const properties = propertiesNamed(definition, names) ?? missing();
  const values = properties.length === 1 ? [given] : given;
  if (isList(values) && values.length === properties.length)
    return Object.fromEntries(properties.map(({ name }, at) => [name, values[at]]));
  throw incorrectArguments(
    `\`…By${names}\` takes ${properties.length} values.`,
    "Give them as a list, in that order.",
  );
}

/** Null matches no row here, so that a blank token from a request cannot find the rows that have no token. */
function equalTo(conditions: Values): unknown {
  return Object.values(conditions).includes(null) ? NOTHING : conditions;
}

async function findOrCreate(
  definition: Definition,
  conditions: Values,
  data: unknown,
  { save = true, ...given }: Saving & { save?: boolean },
): Promise<Values> {
  const options = optionsFor("create", given, definition.context);
  const look = () => findRecord(definition, { where: equalTo(conditions), uncached: true });
  const found = await look();
  if (found !== undefined) return found;
  const record = build(definition, data, options, conditions);
  if (!save || (await callMethod(record, "save", saveOptions(options)))) return record;
  // Another request may have created it in the meantime.
  return (await look()) ?? record;
}

/** The function behind a name such as `findOneByEmail`. */
export function dynamicFinder(name: string): object | undefined {
  const [, kind, names] = FINDER.exec(name) ?? [];
  if (names === undefined) return undefined;
  return async function (this: { name: string }, value: unknown, second: Finding = {}, third: Saving = {}) {
    const definition = definitionOf(this);
    const conditions = conditionsFor(definition, names, value);
    if (kind === "OrCreate") return findOrCreate(definition, conditions, second, third);
    const options = optionsFor(kind === "One" ? "findOne" : "findAll", second, definition.context);
    return (kind === "One" ? findOne : find)(definition, {
      ...options,
      where: narrowed(options.where, equalTo(conditions)),
    });
  };
}
