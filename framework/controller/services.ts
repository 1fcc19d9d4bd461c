import { outsideApplication } from "../support/outside-application.ts";
import { ScopeSlot } from "../support/scope.ts";

/** What the features have opened. Each declares its own members, in its provider.ts. */
export interface FeatureServices {}

export const currentServices = new ScopeSlot<FeatureServices>();

/** The running application's services, for a function that applications import. */
export function servicesFor(caller: string): FeatureServices {
  const services = currentServices.get();
  if (!services) throw outsideApplication(caller);
  return services;
}
