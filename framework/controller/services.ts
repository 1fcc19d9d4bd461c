import { outsideApplication } from "../support/outside-application.ts";
import { ScopeSlot } from "../support/scope.ts";
import type { ResponseCache } from "./response-cache.ts";

/** The features' services. Each declares its own members, in its provider.ts. */
export interface FeatureServices {
  readonly responseCache?: ResponseCache;
}

export const currentServices = new ScopeSlot<FeatureServices>();

/** The running application's services, for a function that applications import. */
export function servicesFor(caller: string): FeatureServices {
  const services = currentServices.get();
  if (!services) throw outsideApplication(caller);
  return services;
}
