import type { ColumnKind } from "../database/schema/schema.ts";
import { upperFirst } from "../support/text/names.ts";
import { associationOf } from "./definition/association.ts";
import { type Definition, perDefinition } from "./definition/definition.ts";
import type { Model } from "./model.ts";
import { DELETE, NEW_CHILD } from "./nested-fields.ts";
import { currentValue, keyOf, keyText } from "./record/keys.ts";
import { isInstance, isNew, stateIfAny, valuesOf } from "./record/state.ts";
import { definitionFor } from "./scope.ts";
import type { AssociationName, ColumnName, DataName, KindOf, Named } from "./types/names.ts";
import { longestAllowed } from "./validation/checks.ts";
import { automaticallyRequired, rulesOf } from "./validation/validate.ts";
import { formText } from "./values/form-text.ts";
import { requestGuard } from "./write/guard.ts";
import { joinColumns } from "./write/join-rows.ts";

type KindOfValue<Value> = [Value] extends [string]
  ? "text"
  : [Value] extends [number]
    ? "float"
    : [Value] extends [boolean]
      ? "boolean"
      : [Value] extends [Date]
        ? "datetime"
        : "other";

/** The kind of each of a record's properties: from the column's type, or else from the TypeScript type. */
export type PropertyKinds<Instance> =
  Instance extends Named<infer Name>
    ? {
        [Property in Exclude<DataName<Instance>, AssociationName<Name>>]: Property extends ColumnName<Name>
          ? KindOf<Name, Property>
          : KindOfValue<NonNullable<Instance[Property]>>;
      }
    : never;

type Member<Held> = Held extends readonly (infer Child)[] ? Child : NonNullable<Held>;

/** The type of the records in each association that a record was loaded with. */
export type AssociationsOf<Instance> =
  Instance extends Named<infer Name>
    ? { [Association in AssociationName<Name> & keyof Instance]: Member<Instance[Association]> }
    : never;

/** What a form field needs to know of a property. */
export interface PropertyDescription {
  /** Undefined for a property that is neither a column nor calculated. */
  readonly kind: ColumnKind | undefined;
  readonly label: string;
  readonly required: boolean;
  readonly nullable: boolean;
  readonly maxLength: number | undefined;
  /** The `step` of a number input. */
  readonly step: string | undefined;
  readonly scale: number | undefined;
  /** The members of an enum. */
  readonly values: readonly string[] | undefined;
  readonly isKey: boolean;
  readonly isHidden: boolean;
}

export function isRecord(value: unknown): value is Model {
  return isInstance(value);
}

/** The name of a record's model, as in `priceBand`. */
export function modelNameOf(record: Model): string {
  return definitionFor(record).name;
}

function stepOf(kind: ColumnKind | undefined, scale: number | undefined): string | undefined {
  if (kind === "integer" || kind === "bigint" || (kind === "decimal" && scale === 0)) return "1";
  if (kind === "decimal" && scale !== undefined) return `0.${"1".padStart(scale, "0")}`;
  return kind === "decimal" || kind === "float" ? "any" : undefined;
}

const descriptions = perDefinition(() => ({
  onCreate: new Map<string, PropertyDescription>(),
  onUpdate: new Map<string, PropertyDescription>(),
}));

function describe(
  definition: Definition,
  name: string,
  moment: "onCreate" | "onUpdate",
): PropertyDescription {
  const property = definition.find(name);
  const kind = name === DELETE ? "boolean" : property?.type.kind;
  const rules = rulesOf(definition)[moment].filter(
    (rule) => rule.property === name && !rule.options.condition && !rule.options.unless,
  );
  const isRequired =
    rules.some((rule) => rule.kind === "presence") ||
    automaticallyRequired(definition).some((each) => each === property);
  const maxLength = Math.min(
    property?.type.maxLength ?? Infinity,
    ...rules.filter((rule) => rule.kind === "length").map((rule) => longestAllowed(rule.options)),
  );
  return {
    kind,
    label: upperFirst(name === DELETE ? "delete" : definition.label(name)),
    required: isRequired && kind !== "boolean",
    nullable: property?.column?.nullable ?? name !== DELETE,
    maxLength: maxLength === Infinity ? undefined : maxLength,
    step: stepOf(kind, property?.type.scale),
    scale: property?.type.scale,
    values: property?.type.values,
    isKey: definition.keys.some((key) => key === property),
    isHidden: definition.hidden.has(name),
  };
}

/** Describes a property for a form field. Cached for each model, separately for new and stored records. */
export function describeProperty(record: Model, property: string): PropertyDescription {
  const definition = definitionFor(record);
  const name = definition.spell(property);
  const moment = isNew(record) ? "onCreate" : "onUpdate";
  const known = descriptions(definition)[moment];
  let described = known.get(name);
  if (described === undefined) known.set(name, (described = describe(definition, name, moment)));
  return described;
}

/** Whether request data may set a property. */
export function isAssignable(record: Model, property: string): boolean {
  const definition = definitionFor(record);
  return property === DELETE || requestGuard(definition, valuesOf(record))(definition.spell(property));
}

/** A property's value as form text. If the input could not be parsed, it is what the user typed. */
export function formValue(record: Model, property: string): string {
  if (property === DELETE) return String(isMarkedForDeletion(record));
  const definition = definitionFor(record);
  const name = definition.spell(property);
  const value = valuesOf(record)[name];
  const isAsTyped = typeof value === "string" && stateIfAny(record)?.refusals?.get(name)?.value === value;
  return isAsTyped
    ? value
    : formText(value, definition.find(name)?.type.kind, definition.context.settings.timeZone);
}

export function describeAssociation(
  record: Model,
  name: string,
): { isMany: boolean; isNested: boolean; allowsDelete: boolean } {
  const { kind, nested } = associationOf(definitionFor(record), name);
  return {
    isMany: kind === "hasMany",
    isNested: nested !== undefined,
    allowsDelete: nested?.allowDelete === true,
  };
}

/** One part of the key by which a form identifies a row of a join table. */
export interface RowKeyPart {
  readonly name: string;
  /** The parent's value, for a part that points at the parent. */
  readonly parentText: string | undefined;
  readonly textIn: (row: Model) => string;
  /** The child's class name, if a new row needs this part from the request but the model does not allow that. */
  readonly refusedBy: () => string | undefined;
}

/** The keys that can identify a child: its primary key and, for a join row with an id, its two foreign keys. */
export function rowKeys(parent: Model, association: string): readonly (readonly RowKeyPart[])[] {
  const resolved = associationOf(definitionFor(parent), association);
  const sides = joinColumns(resolved);
  return [resolved.target.keys, ...(sides ? [sides] : [])].map((columns) =>
    columns.map(({ name }) => {
      const link = resolved.links.find(({ other }) => other.name === name);
      return {
        name,
        parentText: link && keyText(currentValue(valuesOf(parent), link.own.name)),
        textIn: (row) => keyText(currentValue(valuesOf(row), name)),
        refusedBy() {
          const { target } = resolved;
          if (columns !== sides || link !== undefined) return undefined;
          return requestGuard(target, valuesOf(new target.Class()))(name) ? undefined : target.Class.name;
        },
      };
    }),
  );
}

/** The child's key in a field name, such as the `7` in `ship[legs][7][name]`. */
export function formKey(child: Model, position: number): string {
  return isNew(child) ? NEW_CHILD + position : keyText(keyOf(definitionFor(child), valuesOf(child)));
}

export function isMarkedForDeletion(child: Model): boolean {
  return stateIfAny(child)?.isMarkedForDeletion === true;
}
