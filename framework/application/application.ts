import { CACHE_KINDS } from "../cache/store.ts";
import type { FastifyRequest } from "fastify";
import { type Environment, isForDevelopers } from "../support/environments.ts";
import type { Program } from "../support/program.ts";
import { MINUTE } from "../support/time.ts";
import { addressTest } from "./addresses.ts";
import { Codebase } from "./codebase.ts";
import { Cohort } from "./cohort.ts";
import { mayHoldOrders } from "./orders/from-request.ts";
import { NO_ORDERS, type Orders } from "./orders/orders.ts";
import { SharedOrders } from "./orders/shared-orders.ts";
import type { Project } from "./project.ts";
import { type Mount, Runtime } from "./runtime.ts";
import type { Settings } from "./settings/settings.ts";
import { isWatched, watchesAnything } from "./watching.ts";

/** How often to look for saved files between requests, so that the editor's types keep up. */
const WATCH_INTERVAL = 500;
/** How often to ask Redis whether another process has been told to reload. */
const ORDERS_INTERVAL = 500;

/** A running application: the version that serves requests now, and the means to replace it. */
export class Application {
  readonly cohort = new Cohort();
  #runtime: Runtime;
  /** The files as last seen, whether or not they loaded. */
  #program: Program;
  #failure: { readonly error: unknown } | undefined;
  /** The settings from before any switch. Their password still holds in an environment that has none. */
  #home: Settings;
  /** Reloads run one at a time, in this chain. */
  #reloading: Promise<unknown> = Promise.resolve();
  #isFollowing = false;
  #typesDueAt = Infinity;
  readonly #chores: NodeJS.Timeout[];
  readonly #unfinished = new Set<Promise<unknown>>();

  private constructor(
    readonly project: Project,
    private readonly mount: Mount,
    runtime: Runtime,
    private orders: Orders,
    private readonly shared: SharedOrders | undefined,
    home: Settings,
  ) {
    this.#runtime = runtime;
    this.#home = home;
    this.#program = runtime.codebase.program;
    this.#chores = [
      this.#repeat(WATCH_INTERVAL, async () => (this.isWatching ? this.#refresh(false) : undefined)),
      this.#repeat(Math.min(1, runtime.settings.sessionTimeout) * MINUTE, () => this.#endExpiredSessions()),
      ...(shared ? [this.#repeat(ORDERS_INTERVAL, () => this.#followOthers(shared))] : []),
    ];
  }

  static async start(project: Project, mount: Mount, loaded?: Codebase): Promise<Application> {
    const home = loaded ?? new Codebase(project, await project.readProgram());
    const { settings } = home.configuration;
    const shared = await SharedOrders.open(settings, (err) =>
      mount.log.error({ err }, "A store is unavailable"),
    );
    let application: Application;
    try {
      const orders = (await shared?.news()) ?? NO_ORDERS;
      const codebase = orders.environment ? new Codebase(project, home.program, orders.environment) : home;
      const runtime = await Runtime.start(codebase, mount);
      application = new Application(project, mount, runtime, orders, shared, settings);
    } catch (error) {
      await shared?.close();
      throw error;
    }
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

  get reloadPassword(): string {
    return this.#runtime.settings.reloadPassword || this.#home.reloadPassword;
  }

  /** Whether `?reload=` and `?except=` can have any effect. */
  get takesOrders(): boolean {
    return this.reloadPassword !== "" || this.reloadsFreely;
  }

  /** Whether a reload needs no password: on a developer's machine, even after a switch to all but production. */
  get reloadsFreely(): boolean {
    const { environment } = this.#runtime.settings;
    if (this.reloadPassword !== "" || environment === "production") return false;
    return isForDevelopers(environment) || isForDevelopers(this.#home.environment);
  }

  /** Whether another version, with other settings, can ever replace this one. */
  get canReload(): boolean {
    return this.isWatching || this.takesOrders || this.shared !== undefined;
  }

  /** Whether a request can go straight to its action, as nearly all do in production. */
  servesPlainly(request: FastifyRequest): boolean {
    return this.#runtime.isPlain && !(this.takesOrders && mayHoldOrders(request));
  }

  /** Whether a request gets the maintenance page. */
  turnsAway(request: FastifyRequest): boolean {
    const { environment, ipExceptions } = this.#runtime.settings;
    return (
      environment === "maintenance" && !addressTest(this.orders.ipExceptions ?? ipExceptions)(request.ip)
    );
  }

  /** Carries out orders, and passes them to the other processes. If they fail, the old version serves on. */
  obey(change: Partial<Orders>): Promise<void> {
    return this.#inTurn(async () => {
      await this.#carryOut({ ...this.orders, ...change });
      await this.shared?.send(this.orders).catch((err: unknown) => {
        this.mount.log.error({ err }, "The other processes will be told once Redis is back");
      });
    });
  }

  /** Lets requests in flight finish, runs `onApplicationEnd`, and closes every connection. */
  async stop(): Promise<void> {
    for (const chore of this.#chores) clearInterval(chore);
    await this.#reloading;
    await Promise.all(this.#unfinished);
    await this.shared?.close();
    const runtime = this.#runtime;
    await runtime.stop(() => runtime.events.run("onApplicationEnd"));
  }

  #refresh(isForRequest: boolean): Promise<void> {
    return this.#inTurn(async () => {
      const { settings, models } = this.#runtime;
      const saved: string[] = [];
      const program = this.#program.updated((file) => isWatched(file, settings) && saved.push(file) > 0);
      // What failed may have been the database or a missing package, so each request tries again.
      const looksFurther = isForRequest && program === this.#program;
      const isStale =
        looksFurther && (this.#failure || (!settings.cacheDatabaseSchema && (await models.schemaChanged())));
      if (program === this.#program && !isStale) {
        if (!isForRequest && Date.now() >= this.#typesDueAt) await this.#writeTypes();
        return;
      }

      // An edited view seldom changes a type, and in a large application writing them would hold up its page.
      const isEditedView = (file: string) =>
        file.startsWith("views/") && this.#program.files.has(file) && program.files.has(file);
      const typesCanWait = saved.length > 0 && saved.every(isEditedView);
      this.#program = program;
      await this.#replace(program, this.orders.environment, typesCanWait).catch(
        (error: unknown) => (this.#failure = { error }),
      );
    });
  }

  /** A reload starts anew from the files as they are now, with empty caches. */
  async #carryOut(orders: Orders): Promise<void> {
    const isReload = orders.reloadId !== this.orders.reloadId;
    if (isReload)
      await this.#replace(await this.project.withPlugins(this.#program.updated()), orders.environment);
    this.orders = orders;
    const { cache } = this.#runtime;
    if (isReload) await Promise.all(CACHE_KINDS.map((kind) => cache.expire(kind)));
  }

  async #followOthers(shared: SharedOrders): Promise<void> {
    // While Redis is silent, each look takes longer than the interval.
    if (this.#isFollowing) return;
    this.#isFollowing = true;
    await this.#inTurn(async () => {
      const orders = await shared.news();
      if (orders) await this.#carryOut(orders);
    }).finally(() => (this.#isFollowing = false));
  }

  async #replace(
    program: Program,
    environment: Environment | undefined,
    typesCanWait = false,
  ): Promise<void> {
    const replaced = this.#runtime;
    this.#runtime = await Runtime.start(
      new Codebase(this.project, program, environment),
      this.mount,
      replaced,
    );
    this.#program = program;
    if (environment === undefined) this.#home = this.#runtime.settings;
    this.#failure = undefined;
    void this.#inBackground(replaced.stop());
    if (typesCanWait) this.#typesDueAt = Date.now() + WATCH_INTERVAL;
    else await this.#inBackground(this.#writeTypes());
  }

  async #writeTypes(): Promise<void> {
    this.#typesDueAt = Infinity;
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
