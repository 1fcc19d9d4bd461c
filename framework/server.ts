export { wheels, type WheelsOptions } from "./application/plugin.ts";
