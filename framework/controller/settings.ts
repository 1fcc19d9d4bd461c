import { defaultRequestLimits, type RequestLimits } from "./params/limits.ts";

/** The settings for requests and responses. */
export interface ControllerSettings extends RequestLimits {
  /** The site's address, such as `https://example.com`. In production, absolute URLs need it. */
  baseUrl: string;
  /** Where the flash is kept between requests: in the session, or in an encrypted cookie of its own. */
  flashStorage: "session" | "cookie";
  /** Overrides the default security headers, by name: a new value, or false to leave one out. */
  securityHeaders: Readonly<Record<string, string | false>>;
  /** Other origins, such as `https://admin.example.com`, whose pages may post to this application. */
  trustedOrigins: readonly string[];
  /** Whether scripts on other origins may call this application. */
  allowCorsRequests: boolean;
  /** The origins that CORS allows, or `"*"` for all. Those listed by name count as trusted origins too. */
  accessControlAllowOrigin: string | readonly string[];
  /** The methods that CORS allows. */
  accessControlAllowMethods: readonly string[];
  /** The request headers that CORS allows. */
  accessControlAllowHeaders: readonly string[];
  /** Whether CORS requests may carry cookies. It needs the origins listed by name. */
  accessControlAllowCredentials: boolean;
}

export const defaultControllerSettings: ControllerSettings = {
  ...defaultRequestLimits,
  baseUrl: "",
  flashStorage: "session",
  securityHeaders: {},
  trustedOrigins: [],
  allowCorsRequests: false,
  accessControlAllowOrigin: "*",
  accessControlAllowMethods: ["GET", "POST", "PATCH", "PUT", "DELETE", "OPTIONS"],
  accessControlAllowHeaders: ["Authorization", "Content-Type", "X-CSRF-Token", "X-Requested-With"],
  accessControlAllowCredentials: false,
};
