import { loadParts } from "../application/providers.ts";
import "../features.ts";

/** Each feature's hooks for `testApp`. Loaded up front, since `testApp` is synchronous. */
export const featureSupport = [...(await loadParts("testing")).values()];
