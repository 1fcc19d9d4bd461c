import type { JoinType, Dependent } from "./definition/declaration-options.ts";
import type { TransactionMode } from "./transaction.ts";
import type { RuleOptions } from "./validation/rule-options.ts";

/** The settings that shape models. */
export interface ModelSettings {
  /** A prefix for table names derived from model names: `shop` gives `shop_users`. */
  tableNamePrefix: string;
  /** The property that a delete sets to the current time, instead of removing the row. Blank turns soft deletes off. */
  softDeleteProperty: string;
  /** The property that an insert sets to the current time. Blank turns that off. */
  timeStampOnCreateProperty: string;
  /** The property that an update sets to the current time. Blank turns that off. */
  timeStampOnUpdateProperty: string;
  /** Whether an insert sets `timeStampOnUpdateProperty` too. */
  setUpdatedAtOnCreate: boolean;
  /** Whether models get validations from their columns. */
  automaticValidations: boolean;
  /** The default for the `transaction` option of writes. */
  transactionMode: TransactionMode;
  /** Whether a read that is repeated within a request reuses the first result, until anything is written. */
  cacheQueriesDuringRequest: boolean;
  /** The zone in which forms show and read date-times, such as `Europe/Oslo`. They are stored as UTC. */
  timeZone: string;
}

export const defaultModelSettings: ModelSettings = {
  tableNamePrefix: "",
  softDeleteProperty: "deletedAt",
  timeStampOnCreateProperty: "createdAt",
  timeStampOnUpdateProperty: "updatedAt",
  setUpdatedAtOnCreate: true,
  automaticValidations: true,
  transactionMode: "commit",
  cacheQueriesDuringRequest: true,
  timeZone: "UTC",
};

const uncached: { cache: number | boolean } = { cache: false };
const reading = { ...uncached, reload: false, includeSoftDeletes: false };
const finding = { ...reading, callbacks: true };
const saving = { validate: true, callbacks: true, reload: false, allowExplicitTimestamps: false };
const deleting = { callbacks: true, softDelete: true };
const checking: Required<Pick<RuleOptions, "when">> = { when: "onSave" };
const rule = (message: string) => ({ ...checking, message, allowBlank: false });
const joining = (joinType: JoinType) => ({ joinType });
const owning: { joinType: JoinType; dependent: Dependent } = { joinType: "outer", dependent: false };

/** The defaults that `set({ functionName, … })` can change. Options that affect a result's type are left out. */
export const modelArgumentDefaults = {
  findAll: { ...finding, order: "", perPage: 10, maxRows: -1, handle: "query", distinct: false },
  findOne: { ...finding, order: "" },
  findByKey: finding,
  findEach: { callbacks: true, includeSoftDeletes: false, batchSize: 1000 },
  exists: reading,
  count: reading,
  sum: { ...reading, distinct: false },
  average: { ...reading, distinct: false },
  minimum: reading,
  maximum: reading,
  new: { callbacks: true },
  create: saving,
  save: saving,
  update: saving,
  updateOne: saving,
  updateByKey: saving,
  updateAll: { instantiate: false, validate: true, callbacks: true },
  delete: deleting,
  deleteOne: deleting,
  deleteByKey: deleting,
  deleteAll: { ...deleting, instantiate: false },
  belongsTo: joining("inner"),
  hasOne: owning,
  hasMany: owning,
  nestedProperties: { autoSave: true, allowDelete: false },
  validatesPresenceOf: { ...checking, message: "[property] can't be empty" },
  validatesConfirmationOf: { ...checking, message: "[property] should match confirmation" },
  validatesLengthOf: rule("[property] is the wrong length"),
  validatesFormatOf: rule("[property] is invalid"),
  validatesInclusionOf: rule("[property] is not included in the list"),
  validatesExclusionOf: rule("[property] is reserved"),
  validatesNumericalityOf: { ...rule("[property] is not a number"), onlyInteger: false },
  validatesUniquenessOf: rule("[property] has already been taken"),
};

type BuiltIn = typeof modelArgumentDefaults;

export type ModelFunction = keyof BuiltIn;

/** The defaults that an application has changed, by function name. */
export type ModelArgumentDefaults = { [Name in ModelFunction]?: Partial<BuiltIn[Name]> };
