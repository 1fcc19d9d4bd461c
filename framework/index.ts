export { WheelsError } from "./support/error.ts";
export * from "./routing/index.ts";
