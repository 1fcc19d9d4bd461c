export { plugin, type Plugins } from "./define.ts";
export { pluginNames } from "./installed.ts";
