import { join } from "node:path";
import type { FastifyBaseLogger } from "fastify";
import { Actions } from "../controller/actions.ts";
import type { Answer } from "../controller/answer.ts";
import { Directory } from "../controller/directory.ts";
import { currentCache } from "../controller/expire-cache.ts";
import type { Host } from "../controller/host.ts";
import type { RequestData } from "../controller/params/nest.ts";
import { ViewFiles } from "../controller/view-files.ts";
import { FLASH_COOKIE, type Session, type Visit } from "../controller/visit.ts";
import { ModelRegistry } from "../model/registry.ts";
import { endRequest } from "../model/scope.ts";
import { CookieSealer } from "../session/cookie-sealer.ts";
import { isForDevelopers } from "../support/environments.ts";
import { type Binding, runInScope } from "../support/scope.ts";
import { Renderer } from "../view/renderer.ts";
import { addressTest } from "./addresses.ts";
import type { Codebase } from "./codebase.ts";
import type { DeveloperTools } from "./debug/tools.tsx";
import { MailAllowance } from "./error-mail/allowance.ts";
import { sessionEndNeedsStore } from "./errors.ts";
import { EventHandlers } from "./event-handlers.ts";
import { builtInPage } from "./pages/built-in-pages.ts";
import { PublicFiles } from "./public-files.ts";
import { securityHeadersFor } from "./security-headers.ts";
import { Services } from "./services.ts";
import type { Settings } from "./settings/settings.ts";
import { watchesAnything } from "./watching.ts";

/** Where an application runs. It stays the same across reloads. */
export interface Mount {
  /** `""` or `/shop`. */
  readonly prefix: string;
  readonly log: FastifyBaseLogger;
}

/**
 * One loaded version of an application. A reload makes a new one beside it, so a request sees one version
 * from start to end, and a reload that fails changes nothing.
 */
export class Runtime implements Host {
  readonly settings;
  readonly argumentDefaults;
  readonly prefix;
  readonly log;
  readonly isPublic;
  readonly securityHeaders;
  readonly filesFolder;
  readonly router;
  readonly actions;
  readonly views;
  readonly renderer;
  readonly cache;
  readonly sessions;
  readonly flashSealer;
  readonly mailer;
  readonly events;
  readonly publicFiles;
  /** Undefined unless there are `trustedProxies`. */
  readonly isProxy;
  /** Whether requests need no gate, no look for saved files and no developer's tools. */
  readonly isPlain: boolean;
  /** Production never has them, nor loads their code. */
  tools: DeveloperTools | undefined;
  readonly #bindings: readonly Binding[];
  #users = 1;
  #onUnused: (() => void) | undefined;

  private constructor(
    readonly codebase: Codebase,
    readonly services: Services,
    readonly models: ModelRegistry,
    { prefix, log }: Mount,
    readonly mailAllowance: MailAllowance,
  ) {
    const { project, program, configuration, load } = codebase;
    const { settings, argumentDefaults } = configuration;
    const { cache } = services;
    const directory = new Directory(program);
    this.settings = settings;
    this.argumentDefaults = argumentDefaults;
    this.prefix = prefix;
    this.log = log;
    this.securityHeaders = securityHeadersFor(settings);
    this.isPublic = program.isBuilt || settings.environment === "maintenance";
    this.filesFolder = join(project.appFolder, "files");
    this.router = codebase.router();
    this.actions = new Actions(directory, load, codebase.controllerMixin());
    this.views = new ViewFiles(directory, load);
    const { publicFolder } = project;
    this.renderer = new Renderer({
      catalog: this.views,
      settings,
      argumentDefaults,
      overrides: codebase.plugins.functionsFor("view"),
      cache,
      publicFolder,
      prefix,
      warn: (message) => log.warn(message),
    });
    this.cache = cache;
    this.sessions = services.sessions;
    this.flashSealer = new CookieSealer(FLASH_COOKIE, services.secrets);
    this.mailer = services.mailer;
    this.events = new EventHandlers(codebase);
    this.publicFiles = new PublicFiles(publicFolder, this.renderer.assets, settings);
    this.isProxy = settings.trustedProxies.length > 0 ? addressTest(settings.trustedProxies) : undefined;
    this.isPlain =
      !wantsTools(settings) && !watchesAnything(settings) && settings.environment !== "maintenance";
    this.#bindings = [...codebase.bindings, currentCache.with(cache), this.renderer.scope()];
  }

  /** Loads an application and runs `onApplicationStart`. It shares the connections of the one it will `replace`. */
  static async start(codebase: Codebase, mount: Mount, replace?: Runtime): Promise<Runtime> {
    const services = await Services.acquire(codebase, mount.log, replace?.services);
    let models: ModelRegistry | undefined;
    try {
      models = await codebase.loadModels(services.databases, services.cache.store);
      const runtime = new Runtime(
        codebase,
        services,
        models,
        mount,
        replace?.mailAllowance ?? new MailAllowance(),
      );
      await runtime.run(() => runtime.#begin());
      return runtime;
    } catch (error) {
      models?.close();
      await services.release();
      throw codebase.withSourceLines(error);
    }
  }

  /** Runs code that belongs to no request, such as an event or a script, inside this application. */
  run<Result>(work: () => Result): Result {
    return runInScope([...this.#bindings, this.models.scope()], work);
  }

  /** Runs one request's work, and keeps this version open until that is done. */
  async runRequest<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#users++;
    const models = this.models.requestScope();
    try {
      return await runInScope([...this.#bindings, models], work);
    } finally {
      endRequest(models.value);
      if (--this.#users === 0) this.#onUnused?.();
    }
  }

  /** Waits for the requests in flight, does any `lastWork`, and closes. */
  async stop(lastWork?: () => Promise<void>): Promise<void> {
    if (--this.#users > 0) await new Promise<void>((resolve) => (this.#onUnused = resolve));
    try {
      if (lastWork) await this.run(lastWork);
    } finally {
      this.tools?.close();
      this.models.close();
      await this.services.release();
    }
  }

  onSessionStart(session: Session): Promise<void> {
    return this.events.run("onSessionStart", session);
  }

  builtInPage(action: string, query: RequestData, visit: Visit): Promise<Answer> {
    return builtInPage(action, query, visit, this);
  }

  async #begin(): Promise<void> {
    if (this.events.has("onSessionEnd") && this.settings.sessionStorage === "cookie")
      throw sessionEndNeedsStore();
    if (this.codebase.program.isBuilt) this.actions.loadAll();
    await this.events.run("onApplicationStart");
    if (wantsTools(this.settings)) this.tools = new (await import("./debug/tools.tsx")).DeveloperTools(this);
  }
}

function wantsTools({ environment, showDebugInformation }: Settings): boolean {
  return isForDevelopers(environment) || (showDebugInformation && environment !== "production");
}
