import type { FastifyReply, FastifyRequest } from "fastify";
import type { ControllerName, RouteName } from "../routing/registry.ts";
import { checkUrlOptions } from "../routing/target-checks.ts";
import { urlFor } from "../routing/url-for.ts";
import type { AnyUrlOptions, UrlOptions } from "../routing/url-options.ts";
import type { PartialName, Responded, TemplateName } from "../view/registry.ts";
import type { Params } from "../view/request.ts";
import type { Props } from "../view/template.ts";
import { type ActionResponse, PLAIN_TEXT } from "./answer.ts";
import type { Cookies } from "./cookies.ts";
import { DeclaringController } from "./declaring-controller.ts";
import type { Exchange } from "./exchange.ts";
import type { Messages } from "./flash.ts";
import { revokeTokens } from "./forgery.ts";
import { textParam } from "./params/params.ts";
import { redirect, type RedirectOptions } from "./redirect.ts";
import type {
  DataOptions,
  LayoutName,
  PageAction,
  PageArguments,
  PageOptions,
  PartialArguments,
  PartialOptions,
  Rendered,
  ResponseOptions,
  TemplateArguments,
  TextOptions,
} from "./render-options.ts";
import { renderData } from "./render-data.ts";
import { renderPage, renderPartial } from "./render-markup.ts";
import { type EmailOptions, sendEmail } from "./send-email.ts";
import { sendFile, type SendFileOptions } from "./send-file.ts";
import type { Session } from "./visit.ts";

/**
 * The base of every controller. Its public methods are actions; what one returns, and the controller's public
 * fields, become the props of its view. `Name` is the controller's own name, as in `Controller<"users">`.
 */
export abstract class Controller<Name extends ControllerName> extends DeclaringController {
  readonly #exchange: Exchange;

  /** The framework makes a controller for each request. */
  constructor(exchange: Exchange) {
    super();
    this.#exchange = exchange;
  }

  /** The query string, form fields, uploads, JSON body and path variables, nested by their names. */
  get params(): Params {
    return this.#exchange.params;
  }

  /** One param as text, such as `q` or `user[email]`; `""` if it was not sent. A list or file answers 400. */
  param(name: string): string {
    return textParam(this.params, name);
  }

  /** Values kept for this visitor between requests. No cookie is set until something is stored. */
  get session(): Session {
    return this.#exchange.visit.session;
  }

  /** Gives the session a new id and keeps its values. Call it when a visitor signs in. */
  renewSession(): void {
    this.#exchange.visit.renewSession();
    revokeTokens(this.#exchange.visit);
  }

  /** Empties the session and ends its id. Call it when a visitor signs out. */
  clearSession(): void {
    this.#exchange.visit.clearSession();
  }

  /** Reads and sets cookies. */
  get cookies(): Cookies {
    return this.#exchange.visit.cookies;
  }

  /** Fastify's request. Reading it keeps the response out of shared caches, since it tells visitors apart. */
  get request(): FastifyRequest {
    this.#exchange.visit.notePersonal();
    return this.#exchange.visit.request;
  }

  /** Fastify's reply, for setting headers. Any other use keeps the response out of shared caches. */
  get reply(): FastifyReply {
    return this.#exchange.visit.watchedReply;
  }

  /** The response so far, which an after filter may change. There is none until the action has run. */
  get response(): ActionResponse {
    return this.#exchange.response;
  }

  /** Whether the request is a GET or HEAD. */
  isGet(): boolean {
    return this.#exchange.visit.isGet;
  }

  /** Whether the request is a POST, and no `_method` field stands in for another. */
  isPost(): boolean {
    return this.#exchange.visit.isPost;
  }

  /** Whether the request has the header `X-Requested-With: XMLHttpRequest`. */
  isAjax(): boolean {
    return this.#exchange.visit.isAjax;
  }

  /** Whether the request came over HTTPS. */
  isSecure(): boolean {
    return this.#exchange.visit.isSecure;
  }

  /**
   * Responds with a view in its layout. An action that makes no such call gets its own view.
   *
   * @example
   * return this.renderPage({ action: "add", status: 422 }, { user });
   */
  renderPage<
    Target extends ControllerName | undefined = undefined,
    Action extends PageAction<Name, Target> | undefined = undefined,
    Template extends TemplateName<Name> | undefined = undefined,
    Own extends object = {},
    As extends "string" | undefined = undefined,
  >(
    options?: PageOptions<Target, Action, Template, LayoutName<Name>, As>,
    ...variables: PageArguments<Name, Target, Action, Template, Own>
  ): Rendered<As, [Action, Template] extends [undefined, undefined] ? Own : never>;
  renderPage(options: PageOptions = {}, variables: Props = {}): unknown {
    const exchange = this.#exchange;
    const given = exchange.withDefaults("renderPage", options);
    return exchange.respondOrReturn(given, () => renderPage(given, variables, exchange));
  }

  /**
   * Responds with a partial and no layout, as an Ajax request may want.
   *
   * @example
   * return this.renderPartial({ partial: "row" }, { user });
   */
  renderPartial<Partial extends PartialName<Name>, As extends "string" | undefined = undefined>(
    options: PartialOptions<Partial, PartialName<Name>, As>,
    ...variables: PartialArguments<Name, Partial>
  ): Rendered<As>;
  renderPartial(options: PartialOptions, variables: Props = {}): unknown {
    const exchange = this.#exchange;
    const given = exchange.withDefaults("renderPartial", options);
    return exchange.respondOrReturn(given, () => renderPartial(given, variables, exchange));
  }

  /** Responds with this text and no layout. */
  renderText(text: string, { status = 200, type = PLAIN_TEXT }: TextOptions = {}): Responded {
    return this.#exchange.respond({ status, type, body: text });
  }

  /** Responds with an empty body. */
  renderNothing({ status = 200 }: ResponseOptions = {}): Responded {
    return this.#exchange.respond({ status, body: "" });
  }

  /**
   * Responds with data in the format that the URL or the Accept header asks for, among those that the
   * controller `provides`. For HTML it shows the action's view.
   *
   * @example
   * return this.renderWith(users, { variables: { users } });
   */
  renderWith<Data, Own extends object = {}>(
    data: Data,
    options: DataOptions<Data, Own> = {},
  ): Responded<Own> {
    return this.#exchange.respond(() => renderData(data, options, this.#exchange));
  }

  /**
   * Sends the browser elsewhere. The flash goes along; later render calls and after filters are skipped.
   *
   * @example
   * return this.redirectTo({ action: "show", key: user });
   */
  redirectTo<Target extends ControllerName = Name, Route extends RouteName | undefined = undefined>(
    options: UrlOptions<Target, Route> & RedirectOptions,
  ): Responded;
  redirectTo(options: AnyUrlOptions & RedirectOptions): Responded {
    checkUrlOptions(options, "redirectTo");
    const exchange = this.#exchange;
    // A plugin, or the controller itself, may have replaced `URLFor`.
    const replacement = this.URLFor === Controller.prototype.URLFor ? undefined : this.URLFor.bind(this);
    return exchange.respond(redirect(exchange.withDefaults("redirectTo", options), exchange, replacement));
  }

  /** The URL of an action or a named route. */
  URLFor<Target extends ControllerName = Name, Route extends RouteName | undefined = undefined>(
    options?: UrlOptions<Target, Route>,
  ): string;
  URLFor(options: AnyUrlOptions = {}): string {
    checkUrlOptions(options, "URLFor");
    return urlFor(this.#exchange.withDefaults("URLFor", options), this.#exchange.urlContext);
  }

  /** Streams a file from app/files as a download. A missing file, or a path that leaves the folder, answers 404. */
  sendFile(options: SendFileOptions): Responded {
    const exchange = this.#exchange;
    const given = exchange.withDefaults("sendFile", options);
    return exchange.respond(() => sendFile(given, exchange.host.filesFolder, exchange.visit.reply));
  }

  /**
   * Renders one template, or a text and an HTML one, and mails the result. The response is not touched.
   *
   * @example
   * await this.sendEmail({ to: user.email, from: "shop@example.com", subject: "Hi", template: "welcome" }, { user });
   */
  sendEmail<Template extends TemplateName<Name>>(
    options: EmailOptions<Template, LayoutName<Name>>,
    ...variables: TemplateArguments<Name, Template>
  ): Promise<void>;
  sendEmail(options: EmailOptions, variables: Props = {}): Promise<void> {
    return sendEmail(this.#exchange.withDefaults("sendEmail", options), variables, this.#exchange);
  }

  /** All flash messages, by key. */
  flash(): Messages;
  /** One flash message; `""` if there is none. Reading does not remove it. */
  flash(key: string): string;
  flash(key?: string): Messages | string {
    const { flash } = this.#exchange.visit;
    return key === undefined ? flash.all() : (flash.get(key) ?? "");
  }

  /**
   * Adds messages for the next page shown, whether that is this request's or follows redirects.
   *
   * @example
   * this.flashInsert({ success: "The user was added." });
   */
  flashInsert(messages: Messages): void {
    this.#exchange.visit.flash.insert(messages);
  }

  /** Whether the flash has a message with this key. */
  flashKeyExists(key: string): boolean {
    return this.#exchange.visit.flash.has(key);
  }

  /** How many messages the flash has. */
  flashCount(): number {
    return this.#exchange.visit.flash.size;
  }

  /** Whether the flash has no messages. */
  flashIsEmpty(): boolean {
    return this.#exchange.visit.flash.size === 0;
  }

  /** Removes a message, and says whether it was there. */
  flashDelete(key: string): boolean {
    return this.#exchange.visit.flash.delete(key);
  }

  /** Removes all messages. */
  flashClear(): void {
    this.#exchange.visit.flash.clear();
  }

  /** Keeps these messages, or all, for one more request. */
  flashKeep(...keys: string[]): void {
    this.#exchange.visit.flash.keep(keys);
  }
}
