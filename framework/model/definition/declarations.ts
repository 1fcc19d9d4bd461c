import type { ColumnKind } from "../../database/schema/schema.ts";
import { filledIn } from "../../support/utilities/defaults.ts";
import { incorrectArguments } from "../../support/error.ts";
import type { OneOrMany } from "../../support/utilities/lists.ts";
import { runInits } from "../../support/utilities/run-inits.ts";
import { optionsFor } from "../options.ts";
import type { Callback, CallbackName } from "../record/callbacks.ts";
import { type ModelArgumentDefaults, modelArgumentDefaults, type ModelFunction } from "../settings.ts";
import type { Rule } from "../validation/rule.ts";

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

export interface AssociationDeclaration extends HasManyOptions {
  readonly kind: "belongsTo" | "hasOne" | "hasMany";
  readonly name: string;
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

/** What a model's `init` said. Names are still as they were written. */
export class Declarations {
  table: string | undefined;
  dataSource: { readonly name: string; readonly username: string; readonly password: string } | undefined;
  primaryKey: readonly string[] | undefined;
  automaticValidations: boolean | undefined;
  accessible: string[] | undefined;
  readonly protected: string[] = [];
  readonly hidden: string[] = [];
  readonly properties = new Map<string, PropertyOptions>();
  readonly associations = new Map<string, AssociationDeclaration>();
  readonly nested = new Map<string, NestedOptions>();
  readonly rules: Rule[] = [];
  readonly callbacks = new Map<CallbackName, Callback[]>();

  private constructor(readonly argumentDefaults: ModelArgumentDefaults) {}

  static #underWay: Declarations | undefined;

  /** Runs a class's `init`. */
  static collect(Class: { init(): void }, argumentDefaults: ModelArgumentDefaults): Declarations {
    const declarations = (Declarations.#underWay = new Declarations(argumentDefaults));
    try {
      runInits(Class);
    } finally {
      Declarations.#underWay = undefined;
    }
    return declarations;
  }

  /** The ones that the running `init` adds to. */
  static current(caller: string): Declarations {
    if (Declarations.#underWay !== undefined) return Declarations.#underWay;
    throw incorrectArguments(
      `\`${caller}\` was called outside a model's \`init\`.`,
      "Move the call into `static override init() { … }`.",
    );
  }

  /** A declaration's options, checked, with every default filled in. */
  options<Name extends ModelFunction, Options extends object>(name: Name, options: Options) {
    return filledIn(modelArgumentDefaults[name], optionsFor(name, options, this));
  }
}
