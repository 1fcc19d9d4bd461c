import { CACHE_KINDS } from "../cache/store.ts";
import type { Program } from "../support/program.ts";
import { MINUTE } from "../support/time.ts";
import { Codebase } from "./codebase.ts";
import type { Project } from "./project.ts";
import { type Mount, Runtime } from "./runtime.ts";
import { type Environment, isForDevelopers } from "./settings/environments.ts";
import { isWatched, watchesAnything } from "./watching.ts";

/** How often to look for saved files between requests, so that the editor's types keep up. */
const WATCH_INTERVAL = 500;

/** A running application: the version that serves requests now, and the means to replace it. */
export class Application {
  #runtime: Runtime;
  /** The files as last seen, whether or not they loaded. */
  #program: Program;
  #failure: { readonly error: unknown } | undefined;
  /** The environment that a reload switched to. */
  #switchedTo: Environment | undefined;
  /** Reloads run one at a time, in this chain. */
  #reloading: Promise<unknown> = Promise.resolve();
  readonly #chores: NodeJS.Timeout[];
  readonly #unfinished = new Set<Promise<unknown>>();

  private constructor(
    readonly project: Project,
    private readonly mount: Mount,
    runtime: Runtime,
  ) {
    this.#runtime = runtime;
    this.#program = runtime.codebase.program;
    this.#chores = [
      this.#repeat(WATCH_INTERVAL, async () => (this.isWatching ? this.#refresh(false) : undefined)),
      this.#repeat(Math.min(1, runtime.settings.sessionTimeout) * MINUTE, () => this.#endExpiredSessions()),
    ];
  }

  static async start(project: Project, mount: Mount, loaded?: Codebase): Promise<Application> {
    const codebase = loaded ?? new Codebase(project, await project.readProgram());
    const application = new Application(project, mount, await Runtime.start(codebase, mount));
    await application.#inBackground(application.#writeTypes());
    return application;
  }

  get runtime(): Runtime {
    return this.#runtime;
  }

  /** Whether saved files or changed tables are looked for before each request. */
  get isWatching(): boolean {
    return watchesAnything(this.#runtime.settings);
  }

  /** Takes up saved files and changed tables. While they do not load, it throws the reason. */
  async refresh(): Promise<void> {
    await this.#refresh(true);
    if (this.#failure) throw this.#failure.error;
  }

  /** Starts anew from the files as they are now, with empty caches. If that fails, the old version serves on. */
  reload(environment?: Environment): Promise<void> {
    return this.#inTurn(async () => {
      await this.#replace(this.#program.updated(), environment);
      const { cache } = this.#runtime;
      await Promise.all(CACHE_KINDS.map((kind) => cache.expire(kind)));
    });
  }

  /** Lets requests in flight finish, runs `onApplicationEnd`, and closes every connection. */
  async stop(): Promise<void> {
    for (const chore of this.#chores) clearInterval(chore);
    await this.#reloading;
    await Promise.all(this.#unfinished);
    const runtime = this.#runtime;
    await runtime.stop(() => runtime.events.run("onApplicationEnd"));
  }

  #refresh(isForRequest: boolean): Promise<void> {
    return this.#inTurn(async () => {
      const { settings, models } = this.#runtime;
      const program = this.#program.updated((file) => isWatched(file, settings));
      // What failed may have been the database or a missing package, so each request tries again.
      const looksFurther = isForRequest && program === this.#program;
      const isStale =
        looksFurther && (this.#failure || (!settings.cacheDatabaseSchema && (await models.schemaChanged())));
      if (program === this.#program && !isStale) return;

      this.#program = program;
      await this.#replace(program, this.#switchedTo).catch((error: unknown) => (this.#failure = { error }));
    });
  }

  async #replace(program: Program, environment: Environment | undefined): Promise<void> {
    const replaced = this.#runtime;
    this.#runtime = await Runtime.start(
      new Codebase(this.project, program, environment),
      this.mount,
      replaced,
    );
    this.#program = program;
    this.#switchedTo = environment;
    this.#failure = undefined;
    void this.#inBackground(replaced.stop());
    await this.#inBackground(this.#writeTypes());
  }

  async #writeTypes(): Promise<void> {
    const { codebase, models, services, settings } = this.#runtime;
    if (codebase.program.isBuilt || !isForDevelopers(settings.environment)) return;
    const { writeAppTypes, writeSchemaTypesIfMigrated } = await import("./write-types.ts");
    writeAppTypes(codebase);
    await writeSchemaTypesIfMigrated(codebase, models, services.databases);
  }

  #endExpiredSessions(): Promise<void> {
    const runtime = this.#runtime;
    return runtime.runRequest(() =>
      runtime.sessions.sweep((session) => runtime.events.run("onSessionEnd", session)),
    );
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#reloading.then(work);
    this.#reloading = done.catch(() => {});
    return done;
  }

  #repeat(milliseconds: number, chore: () => Promise<void>): NodeJS.Timeout {
    return setInterval(() => void this.#inBackground(chore()), milliseconds).unref();
  }

  /** Logs the failure of work that no request waits for, and holds up shutdown until it is done. */
  async #inBackground(work: Promise<void>): Promise<void> {
    const logged = work.catch((error: unknown) => {
      this.mount.log.error({ err: this.#runtime.codebase.withSourceLines(error) }, "Background work failed");
    });
    this.#unfinished.add(logged);
    await logged;
    this.#unfinished.delete(logged);
  }
}
