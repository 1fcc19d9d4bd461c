import type { CacheStore } from "../cache/store.ts";
import type { Database } from "../database/database.ts";
import type { Databases } from "../database/databases.ts";
import { readSchema, type SchemaSnapshot } from "../database/schema-reader.ts";
import { foldName, lowerFirst, upperFirst } from "../support/names.ts";
import type { Binding } from "../support/scope.ts";
import { Declarations } from "./definition/declarations.ts";
import { Definition } from "./definition/definition.ts";
import { modelNameFor, schemaOf, tableOf } from "./definition/tables.ts";
import { installMethods } from "./methods/install.ts";
import { Model } from "./model.ts";
import { type IncludeHint, QueryNotes } from "./query/notes.ts";
import { bindClass, currentModels, type ModelContext, type ModelScope } from "./scope.ts";
import type { ModelArgumentDefaults } from "./settings.ts";

export interface RegistryOptions {
  readonly databases: Databases;
  /** The classes in app/models, by their own names. */
  readonly classes: ReadonlyMap<string, typeof Model>;
  readonly settings: ModelContext["settings"];
  readonly argumentDefaults: ModelArgumentDefaults;
  readonly cache: CacheStore;
  /** Called for each model class, before its `init`, to give it what plugins add. */
  readonly mixin?: ((Class: typeof Model) => void) | undefined;
}

interface Entry {
  readonly name: string;
  readonly Class: typeof Model;
  readonly declarations: Declarations;
  readonly hasFile: boolean;
  database: Database;
  definition?: Definition;
}

/**
 * One application's models, bound to the schema as it was when they were loaded. A model meets its table
 * when it is first used, so one whose migration has not run yet does not stop the others.
 */
export class ModelRegistry implements ModelContext {
  readonly settings;
  readonly argumentDefaults;
  readonly cache;
  readonly notes = new QueryNotes();
  readonly Base = Model;
  readonly #options: RegistryOptions;
  readonly #entries = new Map<string, Entry>();
  readonly #schemas = new Map<Database, SchemaSnapshot>();

  private constructor(options: RegistryOptions) {
    this.settings = options.settings;
    this.argumentDefaults = options.argumentDefaults;
    this.cache = options.cache;
    this.#options = options;
  }

  static async load(options: RegistryOptions): Promise<ModelRegistry> {
    const { databases, classes } = options;
    const registry = new ModelRegistry(options);
    const entries = [...classes].map(([name, Class]) =>
      registry.#register(registry.#declare(lowerFirst(name), Class, true)),
    );
    for (const entry of entries) {
      const { dataSource } = entry.declarations;
      if (dataSource !== undefined) entry.database = await databases.namedAs(dataSource.name, dataSource);
    }
    for (const database of new Set([databases.default, ...entries.map((entry) => entry.database)])) {
      const schemas = entries
        .filter((entry) => entry.database === database)
        .flatMap(({ declarations }) => schemaOf(declarations.table) ?? []);
      registry.#schemas.set(database, await readSchema(database, [...new Set(schemas)]));
    }
    return registry;
  }

  /** The names of the models with a file, and of the default database's tables that have none. */
  get names(): string[] {
    const tables = this.#schemas.get(this.#options.databases.default)?.tables ?? [];
    const filed = [...this.#entries.values()].filter(({ hasFile }) => hasFile).map(({ name }) => name);
    const unfiled = tables
      .flatMap((table) => modelNameFor(table, this.settings.tableNamePrefix) ?? [])
      .filter((name) => !this.hasFile(name));
    return [...new Set([...filed, ...unfiled])].sort();
  }

  hasFile(modelName: string): boolean {
    return this.#entries.get(foldName(modelName))?.hasFile === true;
  }

  definition(modelName: string): Definition {
    const entry = this.#entries.get(foldName(modelName));
    if (entry !== undefined) return entry.definition ?? this.#define(entry);
    const name = this.names.find((known) => foldName(known) === foldName(modelName)) ?? lowerFirst(modelName);
    const Class = Object.defineProperty(class extends Model {}, "name", { value: upperFirst(name) });
    const unfiled = this.#declare(name, Class, false);
    const definition = this.#define(unfiled);
    this.#register(unfiled);
    return definition;
  }

  /** Bind this around code that uses models outside a request. */
  scope(): Binding {
    return currentModels.with({ context: this, isRequest: false });
  }

  /** Bind this around one request, which then has its own query cache and pagination handles. */
  requestScope(): Binding<ModelScope> {
    return currentModels.with({ context: this, isRequest: true });
  }

  /** Whether any table has changed since the models were loaded. */
  async schemaChanged(): Promise<boolean> {
    for (const schema of this.#schemas.values()) if (await schema.hasChanged()) return true;
    return false;
  }

  /** The `include` that would spare this statement, if an association's finder ran it. */
  includeFor(sql: string): IncludeHint | undefined {
    return this.notes.hints.get(sql);
  }

  /** Reports each read that a cache answered, in its caller's async scope. Gives the function that stops it. */
  onCacheHit(listener: (sql: string) => void): () => void {
    this.notes.cacheListeners.add(listener);
    return () => void this.notes.cacheListeners.delete(listener);
  }

  close(): void {
    this.notes.cacheListeners.clear();
  }

  #declare(name: string, Class: typeof Model, hasFile: boolean): Entry {
    this.#options.mixin?.(Class);
    const declarations = Declarations.collect(Class, this.argumentDefaults);
    declarations.table ??= declaredTableName(Class);
    return { name, Class, declarations, hasFile, database: this.#options.databases.default };
  }

  #register(entry: Entry): Entry {
    this.#entries.set(foldName(entry.name), entry);
    bindClass(entry.Class, () => entry.definition ?? this.#define(entry));
    return entry;
  }

  #define(entry: Entry): Definition {
    const model = { ...entry, tables: this.#schemas.get(entry.database)?.tables ?? [] };
    const definition = new Definition(model, tableOf(model, this.settings.tableNamePrefix), this);
    installMethods(definition);
    return (entry.definition = definition);
  }
}

/** A `static tableName` of the class's own, as Objection has it. */
function declaredTableName(Class: typeof Model): string | undefined {
  for (let owner = Class; owner !== Model; owner = Object.getPrototypeOf(owner)) {
    if (Object.hasOwn(owner, "tableName")) return Class.tableName;
  }
  return undefined;
}
