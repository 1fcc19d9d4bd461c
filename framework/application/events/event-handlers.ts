import type { HandlerEvents } from "../../controller/handler-events.ts";
import { filesUnder } from "../../support/code/compiled-code.ts";
import { type AnyTemplate, defineTemplate, type Render } from "../../view/template.ts";
import type { LoadedCode } from "../loading/loaded-code.ts";
import { missingExport } from "../errors.ts";
import { EventHandler, type PageEvents } from "./events.ts";

const failedEvents = new WeakMap<object, string>();

/** The event whose handler threw this error; `""` if none did. */
export function eventThatThrew(error: object): string {
  return failedEvents.get(error) ?? "";
}

/**
 * The event handlers: the plugins' first, then those in app/events. Files there whose names do not start with
 * `on` are ordinary modules.
 */
export class EventHandlers {
  readonly #handlers = new Map<string, EventHandler["handle"][]>();

  constructor(loadedCode: LoadedCode) {
    for (const { events = {} } of loadedCode.plugins.active) {
      for (const [name, handle] of Object.entries(events)) this.#add(name, handle);
    }
    for (const [path, file] of filesUnder(loadedCode.compiledCode, "events")) {
      if (!/^on/i.test(path)) continue;
      const handler = loadedCode.load(file).default;
      if (!(handler instanceof EventHandler) || handler.name.toLowerCase() !== path.toLowerCase()) {
        throw missingExport(file, `export default event("${path}", …);`);
      }
      this.#add(handler.name, handler.handle);
    }
  }

  has(name: keyof HandlerEvents): boolean {
    return this.#handlers.has(name);
  }

  async run<Name extends keyof HandlerEvents>(
    name: Name,
    ...args: Parameters<HandlerEvents[Name]>
  ): Promise<void> {
    try {
      for (const handle of this.#handlers.get(name) ?? []) await Reflect.apply(handle, undefined, args);
    } catch (error) {
      if (error instanceof Error) failedEvents.set(error, name);
      throw error;
    }
  }

  page(name: keyof PageEvents): AnyTemplate | undefined {
    const handle = this.#handlers.get(name)?.at(-1);
    // `event` checked that a page event's handler gives markup.
    return handle && defineTemplate("partial", undefined, handle as Render);
  }

  #add(name: string, handle: EventHandler["handle"]): void {
    this.#handlers.set(name, [...(this.#handlers.get(name) ?? []), handle]);
  }
}
