import type { Database } from "../../database/database.ts";
import type { ModelRegistry } from "../../model/registry.ts";
import { currentModels } from "../../model/scope.ts";
import { DYNAMIC_IMPORT } from "../../support/code/compiled-code.ts";
import { type Binding, runInScope } from "../../support/scope.ts";

/**
 * Whether compiled code imports anything. A migration with no imports cannot use models, so none are loaded.
 */
export const hasImports = (code: string): boolean =>
  code.includes("require(") || code.includes(DYNAMIC_IMPORT);

/** The application's models, for use in migrations. They reread the schema after each change to it. */
export class MigrationModels {
  readonly #loaded = new WeakMap<Database, ModelRegistry>();

  constructor(
    private readonly bindings: readonly Binding[],
    private readonly load: (database: Database) => Promise<ModelRegistry>,
  ) {}

  /** Runs one migration's `up` or `down`. */
  readonly around = async (database: Database, work: () => unknown): Promise<void> => {
    const { watchingSchema } = await import("../../database/migrations/schema-changes.ts");
    let current = await this.#read(database);
    const scope = currentModels.with({
      isRequest: false,
      get context() {
        return current();
      },
    });
    const onChange = async (): Promise<void> => {
      current = await this.#read(database);
    };
    await runInScope([...this.bindings, scope], () => watchingSchema(database, onChange, work));
  };

  /** A load error is thrown only on use, so a broken model fails only the migrations that use models. */
  async #read(database: Database): Promise<() => ModelRegistry> {
    try {
      const loaded = this.#loaded.get(database);
      await loaded?.rereadSchema(database);
      const models = loaded ?? (await this.load(database));
      this.#loaded.set(database, models);
      return () => models;
    } catch (error) {
      return () => {
        throw error;
      };
    }
  }
}
