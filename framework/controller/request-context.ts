import type { FastifyReply, FastifyRequest } from "fastify";
import type { Origin, UrlContext } from "../routing/url-for.ts";
import type { Params } from "../view/request.ts";
import type { HttpResponse } from "./responses/http-response.ts";
import { CookieJar, type Cookies } from "./cookies.ts";
import { Flash } from "./flash/flash.ts";
import { deliveryOf } from "./flash/delivery.ts";
import type { Format } from "./formats/formats.ts";
import type { ApplicationContext } from "./application-context.ts";
import type { RequestTimer } from "./request-timer.ts";
import type { Session } from "./session.ts";
import type { OpenSession, SessionService } from "./session-service.ts";
import { watchedReply } from "./responses/watched-reply.ts";

export const FLASH_COOKIE = "wheels_flash";

/** One request, and what is known of its visitor: cookies, session and flash. Each is read when first needed. */
export class RequestContext {
  /** The HTTP method, or the one that a form's `_method` field stands for. */
  method: string;
  /** The path and query after the application's prefix, still encoded. */
  readonly url: string;
  /**
   * Counts reads of visitor-specific data, such as the session or cookies. Caches check it before sharing.
   */
  personalReads = 0;
  /** Set once the request has been routed to an action. */
  params: Params | undefined;
  /** The formats that the action provides. Set with `params`. */
  formats: readonly Format[] | undefined;
  /** The `format` from the path or query. `bodyFormat` is the body's, if it overrode this in `params`. */
  urlFormat: unknown;
  bodyFormat: unknown;
  /** Set only if the request or its phases have a subscriber. */
  timer: RequestTimer | undefined;
  /** When the request began to wait for a reload, or for the check for saved files. */
  reloadStartTime: number | undefined;
  #jar: CookieJar | undefined;
  #session: OpenSession | undefined;
  /** The error from loading the session. It is thrown when the session is used. */
  #sessionFailure: unknown;
  #flash: Flash | undefined;
  #watchedReply: FastifyReply | undefined;

  constructor(
    readonly request: FastifyRequest,
    readonly reply: FastifyReply,
    readonly app: ApplicationContext,
  ) {
    this.method = request.method;
    this.url = request.url.slice(app.prefix.length);
  }

  get path(): string {
    const end = this.url.indexOf("?");
    return (end < 0 ? this.url : this.url.slice(0, end)) || "/";
  }

  get queryString(): string {
    const start = this.url.indexOf("?");
    return start < 0 ? "" : this.url.slice(start + 1);
  }

  get isGet(): boolean {
    return this.method === "GET" || this.method === "HEAD";
  }

  get isPost(): boolean {
    return this.method === "POST";
  }

  get isAjax(): boolean {
    return String(this.request.headers["x-requested-with"]).toLowerCase() === "xmlhttprequest";
  }

  get isSecure(): boolean {
    return this.request.protocol === "https";
  }

  urlContext(controller: string, action: string, variables?: UrlContext["variables"]): UrlContext {
    const { router, settings, prefix } = this.app;
    return { router, settings, prefix, controller, action, variables, origin: () => this.#origin() };
  }

  notePersonal(): void {
    this.personalReads++;
  }

  /** Whether the response may contain visitor-specific data. */
  get isPersonal(): boolean {
    return this.personalReads > 0 || this.#flash?.wasUsed === true;
  }

  /** The reply for controllers. It counts visitor-specific uses in `personalReads`. */
  get watchedReply(): FastifyReply {
    return (this.#watchedReply ??= watchedReply(this.reply, () => this.notePersonal()));
  }

  get cookies(): Cookies {
    this.notePersonal();
    return this.#cookieJar();
  }

  get session(): Session {
    this.notePersonal();
    return this.#stored().data;
  }

  renewSession(): void {
    this.notePersonal();
    this.#stored().renew();
  }

  clearSession(): void {
    this.notePersonal();
    this.#stored().clear();
  }

  /** Not counted in `personalReads`, because caches are bypassed anyway once the flash has held a message. */
  get flash(): Flash {
    return (this.#flash ??= new Flash(this.#storedFlash()));
  }

  /** Removes the flash messages that this response shows. */
  sweepFlash(response: HttpResponse): void {
    if ((this.#flash || this.request.headers.cookie) && this.flash.wasUsed)
      this.flash.sweep(deliveryOf(response, this));
  }

  /** Loads the session from its store, if the request has a session cookie. */
  loadSession(): Promise<void> | undefined {
    if (!this.request.headers.cookie) return undefined;
    return this.#sessionService.load(this.#cookieJar())?.then(
      (session) => void (this.#session = session),
      (error: unknown) => {
        // If the store is down, a GET fails only when it reads the session. Other methods fail now, rather
        // than halfway through a write.
        if (!this.isGet) throw error;
        this.#sessionFailure = error;
      },
    );
  }

  /** Stores what the request changed in the flash and the session, and sets their cookies. */
  saveSession(): Promise<void> | undefined {
    if (this.#flash?.hasChanged) this.#storeFlash(this.#flash);
    return this.#session && this.#sessionService.save(this.#session, this.#cookieJar(), this.app.events);
  }

  get #sessionService(): SessionService {
    return this.app.services.sessionService;
  }

  #storedFlash(): unknown {
    if (this.app.settings.flashStorage === "session") return this.#session?.data.$flash;
    const text = this.app.services.flashSealer.unseal(this.#cookieJar().get(FLASH_COOKIE) ?? "");
    return text && JSON.parse(text);
  }

  #storeFlash(flash: Flash): void {
    const messages = flash.size > 0 ? flash.toJSON() : undefined;
    if (this.app.settings.flashStorage === "session") this.#stored().data.$flash = messages;
    else if (messages)
      this.cookies.set(FLASH_COOKIE, this.app.services.flashSealer.seal(JSON.stringify(messages)));
    else this.cookies.delete(FLASH_COOKIE);
  }

  #stored(): OpenSession {
    if (this.#sessionFailure !== undefined) throw this.#sessionFailure;
    return (this.#session ??= this.#sessionService.blank());
  }

  #cookieJar(): CookieJar {
    return (this.#jar ??= new CookieJar(this.reply, this.app.prefix || "/"));
  }

  #origin(): Origin {
    const { baseUrl } = this.app.settings;
    if (baseUrl === "") {
      const { protocol, hostname, port } = this.request;
      return this.app.isPublic ? { protocol } : { protocol, host: hostname, port: port ?? undefined };
    }
    const { protocol, hostname, port } = new URL(baseUrl);
    return { protocol: protocol.slice(0, -1), host: hostname, port: Number(port) || undefined };
  }
}
