import type { Hooks } from "../application/provider.ts";
import { loadParts, registerProvider } from "../application/providers.ts";
import { isForDevelopers } from "../support/environments.ts";
import { type DebugSettings, defaultDebugSettings } from "./settings.ts";

declare module "../controller/application-context.ts" {
  interface FeatureSettings extends DebugSettings {}
}

registerProvider({
  name: "debug",
  settings: defaultDebugSettings,

  async start(instance) {
    const errorPage: Hooks["errorPage"] = async (error, status) =>
      (await import("./error-page.tsx")).errorDetailsPage(error, status, instance);

    const { environment, showDebugInformation } = instance.settings;
    // Production never has the other tools, nor loads their code.
    if (environment === "production" || !(isForDevelopers(environment) || showDebugInformation))
      return { errorPage };
    const { DeveloperTools } = await import("./tools.tsx");
    const tools = new DeveloperTools(instance, await loadParts("panel"));
    return {
      errorPage,
      route: (requestContext) => tools.route(requestContext),
      builtInPage: (view, name, requestContext) => tools.page(view, name, requestContext),
      around: (requestContext, next) => tools.observe(requestContext, next),
    };
  },
});
