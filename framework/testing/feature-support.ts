import { loadParts } from "../application/providers.ts";
import "../features.ts";

/** Each feature's part in `testApp`. Loaded up front, since `testApp` returns at once. */
export const featureSupport = [...(await loadParts("testing")).values()];
