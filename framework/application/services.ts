import type { FastifyBaseLogger } from "fastify";
import { Cache } from "../cache/cache.ts";
import { openCacheStore } from "../cache/open-store.ts";
import { toJson } from "../controller/formats/plain-data.ts";
import { Databases } from "../database/databases.ts";
import { Mailer } from "../mail/mailer.ts";
import { Sessions } from "../session/sessions.ts";
import { isForDevelopers } from "../support/environments.ts";
import type { LoadedCode } from "./loading/loaded-code.ts";
import { secretsFor } from "./settings/secrets.ts";
import type { Settings } from "./settings/settings.ts";

/** An application's connections and stores. They outlive a reload that leaves the settings as they were. */
export class Services {
  #users = 1;

  private constructor(
    private readonly settings: Settings,
    readonly secrets: readonly string[],
    readonly databases: Databases,
    readonly cache: Cache,
    readonly sessions: Sessions,
    readonly mailer: Mailer,
  ) {}

  /** Opens them, or shares the `running` ones if those fit. Either way, {@link release} them when done. */
  static async acquire(
    loadedCode: LoadedCode,
    log: FastifyBaseLogger,
    running?: Services,
  ): Promise<Services> {
    const { project, compiledCode } = loadedCode;
    const { settings } = loadedCode.configuration;
    if (running && toJson(running.settings) === toJson(settings)) {
      running.#users++;
      return running;
    }

    const secrets = secretsFor(settings, project, compiledCode.isBuilt);
    const onError = (error: unknown): void => log.error({ err: error }, "A store is unavailable");
    const opened: { close(): Promise<void> }[] = [];
    try {
      const databases = await Databases.open({ root: project.root, settings });
      opened.push(databases);
      const store = await openCacheStore({ settings, onError });
      opened.push(store);
      const sessions = await Sessions.open({
        settings,
        secrets,
        knex: () => databases.default.knex,
        onError,
      });
      const keepsUnsent = isForDevelopers(settings.environment) || settings.environment === "testing";
      return new Services(
        settings,
        secrets,
        databases,
        new Cache(store),
        sessions,
        new Mailer({ settings, keepsUnsent }),
      );
    } catch (error) {
      await Promise.all(opened.map((each) => each.close()));
      throw error;
    }
  }

  /** Closes them, once the last user has called this. */
  async release(): Promise<void> {
    if (--this.#users > 0) return;
    await Promise.all([this.sessions.close(), this.cache.store.close()]);
    await this.databases.close();
  }
}
