import { optionsFor } from "../options.ts";
import { NOTHING } from "../query/conditions/operators.ts";
import { keyConditions } from "../record/keys.ts";
import { definitionOf } from "../scope.ts";
import type { ClassOf, Named } from "../types/names.ts";
import type { Key } from "../types/read-options.ts";
import type { Built } from "../types/results.ts";
import type {
  DeleteAllOptions,
  DeleteByKeyOptions,
  DeleteOneOptions,
  NewOptions,
  Properties,
  UpdateAllOptions,
  UpdateByKeyOptions,
  UpdateOneOptions,
  UpdateOptions,
} from "../types/write-options.ts";
import { build } from "../write/assign.ts";
import { create, deleteAll, deleteOne, updateAll, updateOne, type Updating } from "../write/class-writes.ts";
import { CalculatingModel } from "./calculating-model.ts";

/** A model's static methods that create, update and delete records. */
export class WritingModel extends CalculatingModel {
  /** Builds a record without saving it. Request data sets only the `accessibleProperties`. */
  static new<Instance extends Named>(
    this: ClassOf<Instance>,
    properties?: Properties<Instance["~model"]>,
    options?: NewOptions<Instance["~model"]>,
  ): Built<Instance, Instance["~model"]>;
  static new(properties?: unknown, options: Updating = {}): unknown {
    const definition = definitionOf(this);
    return build(definition, properties, optionsFor("new", options, definition.context));
  }

  /** Builds a record and saves it. The record is returned even if the save fails, so check `hasErrors()`. */
  static create<Instance extends Named>(
    this: ClassOf<Instance>,
    properties?: Properties<Instance["~model"]>,
    options?: UpdateOptions<Instance["~model"]>,
  ): Promise<Built<Instance, Instance["~model"]>>;
  static async create(properties?: unknown, options: Updating = {}): Promise<unknown> {
    const definition = definitionOf(this);
    return await create(definition, properties, optionsFor("create", options, definition.context));
  }

  /** Finds a record by its key and updates it. False if there is none, or it is not saved. */
  static updateByKey<Instance extends Named>(
    this: ClassOf<Instance>,
    key: Key<Instance["~model"]>,
    properties: Properties<Instance["~model"]>,
    options?: UpdateByKeyOptions<Instance["~model"]>,
  ): Promise<boolean>;
  static async updateByKey(key: unknown, properties: unknown, options: Updating = {}): Promise<unknown> {
    const definition = definitionOf(this);
    const where = keyConditions(definition, key) ?? NOTHING;
    return await updateOne(definition, {
      ...optionsFor("updateByKey", options, definition.context),
      where,
      properties,
    });
  }

  /** Finds the first matching record and updates it. False if there is none, or it is not saved. */
  static updateOne<Instance extends Named>(
    this: ClassOf<Instance>,
    options: UpdateOneOptions<Instance["~model"]>,
  ): Promise<boolean>;
  static async updateOne(options: Updating): Promise<unknown> {
    const definition = definitionOf(this);
    return await updateOne(definition, optionsFor("updateOne", options, definition.context));
  }

  /**
   * Updates all matching rows in one statement, with no validations, callbacks or timestamps.
   * Returns the row count.
   */
  static updateAll<Instance extends Named>(
    this: ClassOf<Instance>,
    options: UpdateAllOptions<Instance["~model"]>,
  ): Promise<number>;
  static async updateAll(options: Updating): Promise<unknown> {
    const definition = definitionOf(this);
    return await updateAll(definition, optionsFor("updateAll", options, definition.context));
  }

  /** Finds a record by its key and deletes it. False if there is none, or it is not deleted. */
  static deleteByKey<Instance extends Named>(
    this: ClassOf<Instance>,
    key: Key<Instance["~model"]>,
    options?: DeleteByKeyOptions,
  ): Promise<boolean>;
  static async deleteByKey(key: unknown, options: Updating = {}): Promise<unknown> {
    const definition = definitionOf(this);
    const where = keyConditions(definition, key) ?? NOTHING;
    return await deleteOne(definition, { ...optionsFor("deleteByKey", options, definition.context), where });
  }

  /** Finds the first matching record and deletes it. False if there is none, or it is not deleted. */
  static deleteOne<Instance extends Named>(
    this: ClassOf<Instance>,
    options?: DeleteOneOptions<Instance["~model"]>,
  ): Promise<boolean>;
  static async deleteOne(options: Updating = {}): Promise<unknown> {
    const definition = definitionOf(this);
    return await deleteOne(definition, optionsFor("deleteOne", options, definition.context));
  }

  /** Deletes all matching rows in one statement, with no callbacks. Returns the row count. */
  static deleteAll<Instance extends Named>(
    this: ClassOf<Instance>,
    options?: DeleteAllOptions<Instance["~model"]>,
  ): Promise<number>;
  static async deleteAll(options: Updating = {}): Promise<unknown> {
    const definition = definitionOf(this);
    return await deleteAll(definition, optionsFor("deleteAll", options, definition.context));
  }
}
