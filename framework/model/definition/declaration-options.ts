import type { ColumnKind } from "../../database/schema/schema.ts";
import type { OneOrMany } from "../../support/utilities/lists.ts";

/** An inner join leaves out the records that have nothing to include. */
export type JoinType = "inner" | "outer";

/** What a delete does to the children: `delete` and `remove` go one by one with callbacks, the `…All` forms in bulk. */
export type Dependent = "delete" | "deleteAll" | "remove" | "removeAll" | false;

export interface PropertyOptions {
  /** The column that the property stands for. */
  readonly column?: string;
  /** An SQL expression over the model's properties, which makes this a read-only, calculated property. */
  readonly sql?: string;
  /** What that expression gives, which decides the property's type. Without `sql`, what a request must send for a property that is no column. */
  readonly dataType?: Exclude<ColumnKind, "other">;
  /** False leaves a calculated property out unless `select` names it, as an aggregate needs. */
  readonly select?: boolean;
  /** What messages and form fields call it. */
  readonly label?: string;
  /** The value that `new` and `create` give it when it is blank. */
  readonly defaultValue?: unknown;
  /** False lets a NOT NULL column be left blank, for a trigger to fill. Default: as the model says. */
  readonly automaticValidations?: boolean;
}

export interface BelongsToOptions<ModelName = string> {
  /** The other model. Default: the association's name, in the singular. */
  readonly modelName?: ModelName;
  /** The child's property that holds the parent's key. Default: a `belongsTo`'s own name, or else the parent model's, and its key, as in `shipId`. */
  readonly foreignKey?: OneOrMany<string>;
  /** The parent's property that the foreign key holds. Default: its primary key. */
  readonly joinKey?: OneOrMany<string>;
  /** Default `inner` for `belongsTo`, and `outer` for the others. */
  readonly joinType?: JoinType;
}

export interface HasOneOptions<ModelName = string> extends BelongsToOptions<ModelName> {
  /** What deleting this record does to the other. Default: nothing. */
  readonly dependent?: Dependent;
}

export interface HasManyOptions<ModelName = string> extends HasOneOptions<ModelName> {
  /** Names the far side of a many-to-many association: `docks` adds `findDocks()`. */
  readonly shortcut?: string;
  /** The join model's association to the far side, then the far side's back to it. Default `["dock", "berths"]`. */
  readonly through?: readonly [string, string];
}

export interface NestedOptions {
  /** Whether saving the parent saves them too. Default true. */
  readonly autoSave?: boolean;
  /** Whether `_delete` deletes a child. Default false. */
  readonly allowDelete?: boolean;
  /** The children's property that holds their position, from 1. */
  readonly sortProperty?: string;
  /** A new child is dropped if any of these properties is blank. */
  readonly rejectIfBlank?: OneOrMany<string>;
}
