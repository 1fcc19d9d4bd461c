import type { FastifyCorsOptions } from "@fastify/cors";
import { listOf } from "../../support/utilities/lists.ts";
import type { ControllerSettings } from "../settings.ts";

/** Wheels' CORS settings as the options of `@fastify/cors`. */
export function corsOptions(settings: ControllerSettings): FastifyCorsOptions {
  return {
    origin: settings.allowCorsRequests && [...listOf(settings.accessControlAllowOrigin)],
    methods: [...settings.accessControlAllowMethods],
    allowedHeaders: [...settings.accessControlAllowHeaders],
    credentials: settings.accessControlAllowCredentials,
  };
}
