import type { Router } from "../routing/router.ts";
import type { RoutingSettings } from "../routing/settings.ts";
import type { CookieSealer } from "../support/crypto/cookie-sealer.ts";
import type { ViewCatalog } from "../view/catalog.ts";
import type { Renderer } from "../view/renderer.ts";
import type { ActionFinder } from "./actions/action.ts";
import type { EventRunner } from "./handler-events.ts";
import type { HttpResponse } from "./responses/http-response.ts";
import type { RequestData } from "./params/nest.ts";
import type { RedirectOptions } from "./responses/redirect-options.ts";
import type { PageOptions, PartialOptions } from "./responses/render-options.ts";
import type { FeatureServices } from "./services.ts";
import type { SendFileOptions } from "./responses/send-file.ts";
import type { ControllerSettings } from "./settings.ts";
import type { RequestContext } from "./request-context.ts";

/** The settings of the features. Each declares its own, in its provider.ts. */
export interface FeatureSettings {}

/** The options of the features' functions that `set` can change. Each declares its own, in its provider.ts. */
export interface FeatureArgumentDefaults {}

/** The options of controller calls whose defaults `set({ functionName, … })` can change. */
export interface ControllerArgumentDefaults extends FeatureArgumentDefaults {
  renderPage?: Pick<PageOptions, "layout" | "cache">;
  renderPartial?: Pick<PartialOptions, "layout" | "cache">;
  redirectTo?: Pick<RedirectOptions, "statusCode"> & { readonly onlyPath?: boolean };
  sendFile?: Pick<SendFileOptions, "directory" | "disposition">;
  caches?: { readonly time?: number };
}

/** The built-in defaults of those options. */
export const controllerArgumentDefaults = {
  renderPage: { layout: true, cache: undefined },
  renderPartial: { layout: undefined, cache: undefined },
  redirectTo: { statusCode: undefined, onlyPath: true },
  sendFile: { directory: undefined, disposition: "attachment" },
  caches: { time: undefined },
} satisfies Record<Exclude<keyof ControllerArgumentDefaults, keyof FeatureArgumentDefaults>, object>;

/** What controllers need from the application that they run in. */
export interface ApplicationContext {
  readonly settings: ControllerSettings & RoutingSettings & FeatureSettings;
  readonly argumentDefaults: ControllerArgumentDefaults & { readonly URLFor?: object };
  /** Where the application is mounted: `""` or `/shop`. */
  readonly prefix: string;
  /** Whether it is deployed or in maintenance, where the Host header cannot be trusted. */
  readonly isPublic: boolean;
  /** The absolute path of app/files. */
  readonly filesFolder: string;
  readonly router: Router;
  readonly actions: ActionFinder;
  readonly views: ViewCatalog;
  readonly renderer: Renderer;
  readonly services: FeatureServices & { readonly flashSealer: CookieSealer };
  readonly events: EventRunner;
  /** Handles requests for the reserved controller `wheels`. */
  builtInPage(action: string, query: RequestData, requestContext: RequestContext): Promise<HttpResponse>;
}
