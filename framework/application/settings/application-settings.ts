import type { Environment } from "../../support/environments.ts";

/** The settings that concern the application as a whole. */
export interface ApplicationSettings {
  /** Set it in app/config/environment.ts. `WHEELS_ENV` and `NODE_ENV=production` override it. */
  environment: Environment;
  /** What cookies are encrypted with. Of several, the first encrypts and all decrypt. `WHEELS_SECRET` overrides it. */
  secret: string | readonly string[];
  /** False looks for changed tables before each request. Off in design. */
  cacheDatabaseSchema: boolean;
  /** False looks for saved views, and files that no other setting covers, before each request. Off in design. */
  cacheFileChecking: boolean;
  /** False looks for saved models before each request. Off in design. */
  cacheModelInitialization: boolean;
  /** False looks for saved controllers before each request. Off in design. */
  cacheControllerInitialization: boolean;
  /** False looks for saved routes before each request. Off in design. */
  cacheRoutes: boolean;
  /** Shows errors in detail, rather than the pages in app/events. Off in production. */
  showErrorInformation: boolean;
  /** What `?reload=` and `?except=` need as `&password=`. Without one, only design and development reload. */
  reloadPassword: string;
  /** The addresses or ranges, such as `10.0.0.0/8`, that may use the site during maintenance. */
  ipExceptions: readonly string[];
  /** The addresses or ranges of the proxies whose `X-Forwarded-For`, `-Proto` and `-Host` are believed. */
  trustedProxies: readonly string[];
  /** False keeps changes to a plugin's unpacked files. */
  overwritePlugins: boolean;
  /** False skips a plugin that was made for other versions of the framework, rather than warn of it. */
  loadIncompatiblePlugins: boolean;
}

/** The defaults that are alike in all environments. */
export const defaultApplicationSettings = {
  secret: "",
  reloadPassword: "",
  ipExceptions: [],
  trustedProxies: [],
  overwritePlugins: true,
  loadIncompatiblePlugins: true,
} satisfies Partial<ApplicationSettings>;
