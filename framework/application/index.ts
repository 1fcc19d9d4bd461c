export { event } from "./events/events.ts";
export { get, set } from "./settings/configuration.ts";
export type { Settings } from "./settings/settings.ts";
