import "./provider.ts";

export { expireCache } from "./expire-cache.ts";
