import type { FastifyReply, FastifyRequest } from "fastify";
import type { ComponentChildren } from "preact";
import type { Session } from "../controller/visit.ts";
import type { ControllerName } from "../routing/registry.ts";
import type { Helpers } from "../view/helpers.ts";

/** What the request events are given. */
export interface RequestEvent {
  /** Fastify's request. */
  readonly request: FastifyRequest;
  /** Fastify's reply. If `onRequestStart` sends it, no action runs. */
  readonly reply: FastifyReply;
  /** The visitor's session. */
  readonly session: Session;
}

/** What the error page is given. */
export interface ErrorEvent {
  /** What was thrown. Its message may hold secrets, so think before you show it. */
  readonly exception: Error;
  /** The event whose handler threw; `""` if it was the action, a filter or a view. */
  readonly eventName: string;
}

type PageEvent<Props> = (props: Props, helpers: Helpers<Props, ControllerName>) => ComponentChildren;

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
  /** After the action has answered, and before that is sent. */
  onRequestEnd: (event: RequestEvent) => unknown;
}

/** The events that are handled by showing a page. */
export interface PageEvents {
  /** The page for an error, when `showErrorInformation` is off. */
  onError: PageEvent<ErrorEvent>;
  /** The 404 page, when `showErrorInformation` is off. */
  onMissingTemplate: PageEvent<{}>;
  /** The page that visitors get in the maintenance environment. */
  onMaintenance: PageEvent<{}>;
}

type Events = HandlerEvents & PageEvents;

/** An event's name with its handler. */
export class EventHandler {
  constructor(
    readonly name: keyof Events,
    readonly handle: (...args: never[]) => unknown,
  ) {}
}

/**
 * Defines what happens on an event, as the default export of a file in app/events.
 *
 * @example
 * export default event("onRequestStart", ({ reply }) => void reply.header("x-served-by", "wheels"));
 */
export function event<Name extends keyof Events>(name: Name, handler: Events[Name]): EventHandler {
  return new EventHandler(name, handler);
}
