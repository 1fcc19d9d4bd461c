import type { ComponentChildren } from "preact";
import type { HandlerEvents } from "../../controller/handler-events.ts";
import type { ControllerName } from "../../routing/registry.ts";
import type { Helpers } from "../../view/helpers.ts";

/** What the error page is given. */
export interface ErrorEvent {
  /** What was thrown. Its message may hold secrets, so think before you show it. */
  readonly exception: Error;
  /** The event whose handler threw; `""` if it was the action, a filter or a view. */
  readonly eventName: string;
}

type PageEvent<Props> = (props: Props, helpers: Helpers<Props, ControllerName>) => ComponentChildren;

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
