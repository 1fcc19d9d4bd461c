import type { Environment } from "../../support/environments.ts";

/** The defaults that depend on the environment. */
export function environmentDefaults(environment: Environment) {
  const cachesCode = environment !== "design";
  return {
    environment,
    cacheDatabaseSchema: cachesCode,
    cacheFileChecking: cachesCode,
    cacheImages: cachesCode,
    cacheModelInitialization: cachesCode,
    cacheControllerInitialization: cachesCode,
    cacheRoutes: cachesCode,
    showErrorInformation: environment !== "production",
  };
}
