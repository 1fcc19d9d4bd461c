import { defaultCacheSettings, type CacheSettings } from "../../cache/settings.ts";
import type { ControllerArgumentDefaults } from "../../controller/host.ts";
import { type ControllerSettings, defaultControllerSettings } from "../../controller/settings.ts";
import { type DatabaseSettings, defaultDatabaseSettings } from "../../database/settings.ts";
import { defaultMailSettings, type MailSettings } from "../../mail/settings.ts";
import {
  defaultModelSettings,
  type ModelArgumentDefaults,
  type ModelSettings,
} from "../../model/settings.ts";
import { defaultRoutingSettings, type RoutingSettings } from "../../routing/settings.ts";
import { defaultSessionSettings, type SessionSettings } from "../../session/settings.ts";
import { defaultViewSettings, type HelperArgumentDefaults, type ViewSettings } from "../../view/settings.ts";
import { type Environment, environmentDefaults } from "./environments.ts";

interface ApplicationSettings {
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
  /** Adds the debug footer to pages. On in design and development. */
  showDebugInformation: boolean;
  /** Shows errors in detail, rather than the pages in app/events. Off in production. */
  showErrorInformation: boolean;
}

/** Every setting by name. An application adds its own by exporting `settings` from app/config/app.ts. */
export interface Settings
  extends
    ApplicationSettings,
    CacheSettings,
    ControllerSettings,
    DatabaseSettings,
    MailSettings,
    ModelSettings,
    RoutingSettings,
    SessionSettings,
    ViewSettings {}

/** The changed defaults of built-in functions' options, by function name. */
export type ArgumentDefaults = ModelArgumentDefaults & ControllerArgumentDefaults & HelperArgumentDefaults;

export function defaultSettings(environment: Environment, name: string): Settings {
  return {
    ...defaultCacheSettings,
    ...defaultControllerSettings,
    ...defaultDatabaseSettings,
    ...defaultMailSettings,
    ...defaultModelSettings,
    ...defaultRoutingSettings,
    ...defaultSessionSettings,
    ...defaultViewSettings,
    ...environmentDefaults(environment),
    applicationName: name,
    dataSourceName: name,
    secret: "",
  };
}
