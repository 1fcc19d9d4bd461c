export { event } from "./events.ts";
export { get, set } from "./settings/configuration.ts";
export type { Settings } from "./settings/settings.ts";
