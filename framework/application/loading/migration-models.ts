import type { Database } from "../../database/database.ts";
import type { ModelRegistry } from "../../model/registry.ts";
import { currentModels } from "../../model/scope.ts";
import { DYNAMIC_IMPORT } from "../../support/code/compiled-code.ts";
import { type Binding, runInScope } from "../../support/scope.ts";

/** Whether compiled code imports anything. A migration that does not cannot reach a model, and is spared loading them. */
export const hasImports = (code: string): boolean =>
  code.includes("require(") || code.includes(DYNAMIC_IMPORT);

/** The application's models for its migrations. They follow each change that a migration makes to the schema. */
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

  /** An error is kept for whoever asks for the models, so that a broken one fails only a migration that uses them. */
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
