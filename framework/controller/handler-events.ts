import type { FastifyReply, FastifyRequest } from "fastify";
import type { Session } from "./session.ts";

/** What the request events are given. */
export interface RequestEvent {
  /** Fastify's request. */
  readonly request: FastifyRequest;
  /** Fastify's reply. If `onRequestStart` sends it, no action runs. */
  readonly reply: FastifyReply;
  /** The visitor's session. */
  readonly session: Session;
}

/** The events that are handled by running a function. */
export interface HandlerEvents {
  /** At start-up and after each reload, once settings, models and routes are ready. */
  onApplicationStart: () => unknown;
  /** At shutdown, after the last request. */
  onApplicationEnd: () => unknown;
  /** When something is first stored in a visitor's session. It may store more. */
  onSessionStart: (session: Session) => unknown;
  /** When a session has expired. It needs the database or Redis as the session store. */
  onSessionEnd: (session: Session) => unknown;
  /** Before a request is routed. */
  onRequestStart: (event: RequestEvent) => unknown;
  /** After the action has run, and before its response is sent. */
  onRequestEnd: (event: RequestEvent) => unknown;
}

/** Runs the handlers of an event. */
export interface EventRunner {
  run<Name extends keyof HandlerEvents>(name: Name, ...args: Parameters<HandlerEvents[Name]>): Promise<void>;
}
