import type { UrlContext } from "../routing/url-for.ts";
import { filledIn } from "../support/defaults.ts";
import type { Responded } from "../view/registry.ts";
import type { Params, ViewRequest } from "../view/request.ts";
import type { Props } from "../view/template.ts";
import type { Action } from "./actions.ts";
import type { Answer } from "./answer.ts";
import { requestKey } from "./caching.ts";
import type { Step } from "./declarations.ts";
import { noResponseYet } from "./errors.ts";
import type { Messages } from "./flash.ts";
import { issueToken } from "./forgery.ts";
import { chooseFormat, type Format } from "./formats/formats.ts";
import { namedFormat } from "./formats/named-format.ts";
import type { Host } from "./host.ts";
import type { MarkupOptions } from "./render-options.ts";
import type { Visit } from "./visit.ts";

/** The one value behind every `Responded`, whose member exists for the compiler alone. */
export const RESPONDED = Object.freeze({}) as Responded;

/** Makes the answer. It is put off until the filter or action has returned, so that only the last one is made. */
type Respond = () => Answer | Promise<Answer>;

/** One run of an action: its params, its controller, and the response that it has recorded. */
export class Exchange implements ViewRequest {
  readonly host: Host;
  readonly urlContext: UrlContext;
  /** What the action returned. */
  variables: object | undefined;
  readonly #controller: object;
  #answer: Answer | Respond | undefined;

  constructor(
    readonly visit: Visit,
    readonly action: Action,
    readonly params: Params,
    routeVariables: UrlContext["variables"],
  ) {
    this.host = visit.host;
    this.urlContext = visit.urlContext(action.controller.name, action.name, routeVariables);
    this.#controller = new action.Class(this);
  }

  /** Calls a method of the controller, or a function with the controller. */
  run<Result>(step: Step<string, never, Result>): Result {
    const controller = this.#controller;
    return typeof step === "string"
      ? Reflect.apply(Reflect.get(controller, step), controller, [])
      : Reflect.apply(step, controller, [controller]);
  }

  get hasResponded(): boolean {
    return this.#answer !== undefined || this.visit.reply.sent;
  }

  /** Records the response. The last one wins, but nothing undoes a redirect. */
  respond(answer: Answer | Respond): Responded {
    if (typeof this.#answer !== "object" || !this.#answer.isRedirect) this.#answer = answer;
    return RESPONDED;
  }

  /** Records markup as the response, or with `returnAs: "string"` gives it to the caller. */
  respondOrReturn({ returnAs }: MarkupOptions, render: Respond): Responded | Promise<unknown> {
    return returnAs === "string" ? (async () => (await render()).body)() : this.respond(render);
  }

  /** The recorded response, made now if it has not been. */
  settle(): Answer | Promise<Answer> {
    const answer = typeof this.#answer === "function" ? this.#answer() : this.#answer;
    if (answer instanceof Promise) return answer.then((made) => (this.#answer = made));
    return (this.#answer = answer ?? { status: this.visit.reply.statusCode, body: "" });
  }

  get response(): Answer {
    if (typeof this.#answer !== "object") throw noResponseYet();
    return this.#answer;
  }

  /** What a view receives: the controller's public fields, then the action's result, then the call's own. */
  propsWith(given: Props): Props {
    const props: Record<string, unknown> = {};
    for (const field of this.action.controller.source?.outline?.publicFields ?? []) {
      props[field] = Reflect.get(this.#controller, field);
    }
    return Object.assign(props, this.variables, given);
  }

  /** A call's options over the application's defaults for that function. */
  withDefaults<Options extends object>(name: keyof Host["argumentDefaults"], options: Options): Options {
    const defaults = this.host.argumentDefaults[name];
    return defaults ? filledIn(defaults, options) : options;
  }

  /** The format that the request asks for. */
  get format(): Format {
    const { visit, action } = this;
    // With no formats declared nothing was checked beforehand, and a write that is done must not be refused.
    if (!action.declaresFormats && !visit.isGet) return "html";
    return chooseFormat(action.formats, namedFormat(visit), visit.request.headers.accept);
  }

  /**
   * Refuses a format that is not provided, before the action can write anything. A GET writes nothing, so it is
   * left to `renderWith`: the action may have its own use for a `format` param.
   */
  checkFormat(): void {
    const { visit, action } = this;
    if (visit.isGet || !action.declaresFormats) return;
    const named = namedFormat(visit);
    if (named !== undefined) chooseFormat(action.formats, named, undefined);
  }

  flashMessages(): Messages {
    return this.visit.flash.all();
  }

  authenticityToken(): string | undefined {
    return this.action.usesTokens ? issueToken(this.visit) : undefined;
  }

  get personalReads(): number {
    return this.visit.personalReads;
  }

  cacheKey(): string | undefined {
    return requestKey(this);
  }
}
