import type { FastifyRequest } from "fastify";
import { type Environment, isForDevelopers } from "../support/environments.ts";
import type { CompiledCode } from "../support/code/compiled-code.ts";
import { addressTest } from "./http/addresses.ts";
import { LoadedCode } from "./loading/loaded-code.ts";
import { RequestBatcher } from "./http/request-batcher.ts";
import { NO_RELOAD, type ReloadCommand } from "./reloading/reload-command.ts";
import { SharedReloads } from "./reloading/shared-reloads.ts";
import type { Project } from "./loading/project.ts";
import type { Task } from "./provider.ts";
import { providers } from "./providers.ts";
import { type Mount, AppInstance } from "./app-instance.ts";
import type { Settings } from "./settings/settings.ts";
import { isWatched, watchesAnything } from "./reloading/watching.ts";

/** How often to look for saved files between requests, so that the editor's types keep up. */
const WATCH_INTERVAL = 500;
/** How often to poll Redis for a reload command from another process. */
const RELOAD_POLL_INTERVAL = 500;

/** A running application. It holds the current {@link AppInstance}, and replaces it on reload. */
export class Application {
  readonly batcher = new RequestBatcher();
  #instance: AppInstance;
  /** The most recently read code, even if it failed to load. */
  #compiledCode: CompiledCode;
  #failure: { readonly error: unknown } | undefined;
  /**
   * The settings from before any environment switch.
   * Their `reloadPassword` applies if the new environment has none.
   */
  #originalSettings: Settings;
  /** Reloads run one at a time, in this chain. */
  #reloadQueue: Promise<unknown> = Promise.resolve();
  #isPolling = false;
  #typesDueAt = Infinity;
  readonly #timers: NodeJS.Timeout[];
  readonly #backgroundWork = new Set<Promise<unknown>>();

  private constructor(
    readonly project: Project,
    private readonly mount: Mount,
    instance: AppInstance,
    private command: ReloadCommand,
    private readonly shared: SharedReloads | undefined,
    originalSettings: Settings,
  ) {
    this.#instance = instance;
    this.#originalSettings = originalSettings;
    this.#compiledCode = instance.loadedCode.compiledCode;
    this.#timers = [
      this.#repeat(WATCH_INTERVAL, async () => (this.isWatching ? this.#refresh(false) : undefined)),
      ...providers
        .flatMap(({ tasks = [] }) => tasks)
        .map((task) => this.#repeat(task.interval(instance.settings), () => this.#runTask(task))),
      ...(shared ? [this.#repeat(RELOAD_POLL_INTERVAL, () => this.#pollSharedReloads(shared))] : []),
    ];
  }

  static async start(project: Project, mount: Mount, loaded?: LoadedCode): Promise<Application> {
    const original = loaded ?? new LoadedCode(project, await project.readCode());
    const { settings } = original.configuration;
    const shared = await SharedReloads.open(settings, (err) =>
      mount.log.error({ err }, "A store is unavailable"),
    );
    let application: Application;
    try {
      const command = (await shared?.poll()) ?? NO_RELOAD;
      const loadedCode = command.environment
        ? new LoadedCode(project, original.compiledCode, command.environment)
        : original;
      const instance = await AppInstance.start(loadedCode, mount);
      application = new Application(project, mount, instance, command, shared, settings);
    } catch (error) {
      await shared?.close();
      throw error;
    }
    await application.#runInBackground(application.#writeTypes());
    return application;
  }

  get instance(): AppInstance {
    return this.#instance;
  }

  /** Whether saved files or changed tables are looked for before each request. */
  get isWatching(): boolean {
    return watchesAnything(this.#instance.settings);
  }

  /** Reloads if a file was saved or a table changed. Throws the load error until it is fixed. */
  async refresh(): Promise<void> {
    await this.#refresh(true);
    if (this.#failure) throw this.#failure.error;
  }

  get reloadPassword(): string {
    return this.#instance.settings.reloadPassword || this.#originalSettings.reloadPassword;
  }

  /** Whether `?reload=` and `?except=` can have any effect. */
  get acceptsReloads(): boolean {
    return this.reloadPassword !== "" || this.reloadsWithoutPassword;
  }

  /**
   * Whether `?reload=` works without a password. It does when none is set and the original or current
   * environment is design or development, but never in production.
   */
  get reloadsWithoutPassword(): boolean {
    const { environment } = this.#instance.settings;
    if (this.reloadPassword !== "" || environment === "production") return false;
    return isForDevelopers(environment) || isForDevelopers(this.#originalSettings.environment);
  }

  /** Whether another version, with other settings, can ever replace this one. */
  get canReload(): boolean {
    return this.isWatching || this.acceptsReloads || this.shared !== undefined;
  }

  /** Whether a request gets the maintenance page. */
  showsMaintenanceTo(request: FastifyRequest): boolean {
    const { environment, ipExceptions } = this.#instance.settings;
    return (
      environment === "maintenance" && !addressTest(this.command.ipExceptions ?? ipExceptions)(request.ip)
    );
  }

  /**
   * Runs a reload command and sends it to the other processes. If it fails, the old version keeps serving.
   */
  applyCommand(change: Partial<ReloadCommand>): Promise<void> {
    return this.#enqueue(async () => {
      await this.#runCommand({ ...this.command, ...change });
      await this.shared?.send(this.command).catch((err: unknown) => {
        this.mount.log.error({ err }, "The other processes will be told once Redis is back");
      });
    });
  }

  /** Lets requests in flight finish, runs `onApplicationEnd`, and closes every connection. */
  async stop(): Promise<void> {
    for (const timer of this.#timers) clearInterval(timer);
    await this.#reloadQueue;
    await Promise.all(this.#backgroundWork);
    await this.shared?.close();
    const instance = this.#instance;
    await instance.stop(() => instance.events.run("onApplicationEnd"));
  }

  #refresh(isForRequest: boolean): Promise<void> {
    return this.#enqueue(async () => {
      const { settings, models } = this.#instance;
      const saved: string[] = [];
      const compiledCode = this.#compiledCode.updated(
        (file) => isWatched(file, settings) && saved.push(file) > 0,
      );
      // Each request retries a failed load, since the cause may be the database or a missing package.
      const checksDatabase = isForRequest && compiledCode === this.#compiledCode;
      const isStale =
        checksDatabase &&
        (this.#failure || (!settings.cacheDatabaseSchema && (await models.schemaChanged())));
      if (compiledCode === this.#compiledCode && !isStale) {
        if (!isForRequest && Date.now() >= this.#typesDueAt) await this.#writeTypes();
        return;
      }

      // Write types later after a view edit: it seldom changes them,
      // and they are slow in a large application.
      const isEditedView = (file: string) =>
        file.startsWith("views/") && this.#compiledCode.files.has(file) && compiledCode.files.has(file);
      const typesCanWait = saved.length > 0 && saved.every(isEditedView);
      this.#compiledCode = compiledCode;
      await this.#replaceInstance(compiledCode, this.command.environment, typesCanWait).catch(
        (error: unknown) => (this.#failure = { error }),
      );
    });
  }

  /** A reload reads the files again and empties the caches. */
  async #runCommand(command: ReloadCommand): Promise<void> {
    const isReload = command.reloadId !== this.command.reloadId;
    if (isReload)
      await this.#replaceInstance(
        await this.project.withPlugins(this.#compiledCode.updated()),
        command.environment,
      );
    this.command = command;
    if (isReload) for (const provider of providers) await provider.afterReload?.(this.#instance);
  }

  async #pollSharedReloads(shared: SharedReloads): Promise<void> {
    // While Redis is unresponsive, a poll takes longer than the interval. Do not let polls pile up.
    if (this.#isPolling) return;
    this.#isPolling = true;
    await this.#enqueue(async () => {
      const command = await shared.poll();
      if (command) await this.#runCommand(command);
    }).finally(() => (this.#isPolling = false));
  }

  async #replaceInstance(
    compiledCode: CompiledCode,
    environment: Environment | undefined,
    typesCanWait = false,
  ): Promise<void> {
    const replaced = this.#instance;
    this.#instance = await AppInstance.start(
      new LoadedCode(this.project, compiledCode, environment),
      this.mount,
      replaced,
    );
    this.#compiledCode = compiledCode;
    if (environment === undefined) this.#originalSettings = this.#instance.settings;
    this.#failure = undefined;
    void this.#runInBackground(replaced.stop());
    if (typesCanWait) this.#typesDueAt = Date.now() + WATCH_INTERVAL;
    else await this.#runInBackground(this.#writeTypes());
  }

  async #writeTypes(): Promise<void> {
    this.#typesDueAt = Infinity;
    const { loadedCode, models, services, settings } = this.#instance;
    if (loadedCode.compiledCode.isBuilt || !isForDevelopers(settings.environment)) return;
    const { writeAppTypes, writeSchemaTypesIfMigrated } = await import("./reloading/write-types.ts");
    await writeAppTypes(loadedCode);
    await writeSchemaTypesIfMigrated(loadedCode, models, services.databases);
  }

  #runTask(task: Task): Promise<void> {
    const instance = this.#instance;
    return instance.runRequest(() => task.run(instance));
  }

  #enqueue(work: () => Promise<void>): Promise<void> {
    const done = this.#reloadQueue.then(work);
    this.#reloadQueue = done.catch(() => {});
    return done;
  }

  #repeat(milliseconds: number, task: () => Promise<void>): NodeJS.Timeout {
    return setInterval(() => void this.#runInBackground(task()), milliseconds).unref();
  }

  /** Logs the failure of work that no request waits for, and holds up shutdown until it is done. */
  async #runInBackground(work: Promise<void>): Promise<void> {
    const logged = work.catch((error: unknown) => {
      this.mount.log.error(
        { err: this.#instance.loadedCode.withSourceLines(error) },
        "Background work failed",
      );
    });
    this.#backgroundWork.add(logged);
    await logged;
    this.#backgroundWork.delete(logged);
  }
}
