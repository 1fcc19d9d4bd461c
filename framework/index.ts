export { WheelsError } from "./support/error.ts";
