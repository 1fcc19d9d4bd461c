import { publish, startTiming } from "../support/instrumentation.ts";
import type { Params } from "../view/request.ts";

/** The parts of a request, in their order. */
export type Phase =
  | "requestStart"
  | "setup"
  | "beforeFilters"
  | "action"
  | "view"
  | "afterFilters"
  | "requestEnd";

declare module "../support/instrumentation.ts" {
  interface InstrumentationDetails {
    /** A request that the application has handled. */
    request: {
      /** The request id, as it appears in the logs. */
      readonly id: string;
      readonly method: string;
      /** Without the query or the application's prefix. */
      readonly path: string;
      /** Undefined, like `action`, if the request was not routed. */
      readonly controller: string | undefined;
      readonly action: string | undefined;
      readonly status: number;
    };
    /** One part of a request. */
    phase: { readonly name: Phase };
  }
}

interface TimedRequest {
  readonly request: { readonly id: string };
  readonly method: string;
  readonly path: string;
  readonly params: Params | undefined;
}

/** Publishes a request's phases, and then the request. */
export class RequestTimer {
  #phase: Phase = "requestStart";
  #phaseStart: number;
  /** The error that the request threw, if any. */
  error: unknown;

  private constructor(private readonly startTime: number) {
    this.#phaseStart = startTime;
  }

  /** Undefined when there is no subscriber. */
  static start(): RequestTimer | undefined {
    const startTime = startTiming("request") ?? startTiming("phase");
    return startTime === undefined ? undefined : new RequestTimer(startTime);
  }

  /** Ends the phase under way, and begins another. */
  enter(phase: Phase): void {
    publish("phase", this.#phaseStart, { name: this.#phase });
    this.#phase = phase;
    this.#phaseStart = performance.now();
  }

  finish({ request, method, path, params }: TimedRequest, status: number): void {
    const { controller, action } = params ?? {};
    publish("phase", this.#phaseStart, { name: this.#phase }, this.error);
    publish(
      "request",
      this.startTime,
      { id: request.id, method, path, controller, action, status },
      this.error,
    );
  }
}
