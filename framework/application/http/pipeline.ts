import type { FastifyReply, FastifyRequest } from "fastify";
import { RequestContext } from "../../controller/request-context.ts";
import type { HttpResponse } from "../../controller/responses/http-response.ts";
import type { AppInstance } from "../app-instance.ts";
import type { Application } from "../application.ts";

export type Handler = (requestContext: RequestContext) => Promise<HttpResponse>;

export interface StageContext {
  readonly application: Application;
  /** The version of the application that the stage is built for. */
  readonly instance: AppInstance;
  /** The rest of the stages. */
  readonly next: Handler;
  /**
   * Like `next`, but in the newest version. Use it after an `await`, since a reload may have closed this one.
   */
  readonly nextInNewest: Handler;
}

/** Builds one step of a request, once per version of the application. An unneeded stage returns `next`. */
export type Stage = (context: StageContext) => Handler;

/** Runs requests through a list of stages, and then through `last`. */
export class Pipeline {
  /** For each version, the handler that starts at each stage. */
  readonly #handlers = new WeakMap<AppInstance, readonly Handler[]>();

  constructor(
    private readonly stages: readonly Stage[],
    private readonly last: Handler,
  ) {}

  run(application: Application, request: FastifyRequest, reply: FastifyReply): Promise<HttpResponse> {
    return this.#handlerAt(0, application)(new RequestContext(request, reply, application.instance));
  }

  #handlerAt(position: number, application: Application): Handler {
    const handlers = this.#handlers.get(application.instance) ?? this.#build(application);
    return handlers[position] ?? this.last;
  }

  #build(application: Application): readonly Handler[] {
    const { instance } = application;
    const handlers: Handler[] = [];
    for (const [position, stage] of [...this.stages.entries()].reverse()) {
      const next = handlers[0] ?? this.last;
      const nextInNewest: Handler = (requestContext) =>
        application.instance === instance
          ? next(requestContext)
          : this.#resumeAt(position + 1, application, requestContext);
      handlers.unshift(stage({ application, instance, next, nextInNewest }));
    }
    this.#handlers.set(instance, handlers);
    return handlers;
  }

  #resumeAt(position: number, application: Application, old: RequestContext): Promise<HttpResponse> {
    const requestContext = new RequestContext(old.request, old.reply, application.instance);
    requestContext.reloadStartTime = old.reloadStartTime;
    return this.#handlerAt(position, application)(requestContext);
  }
}
