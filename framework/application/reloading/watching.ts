import type { Settings } from "../settings/settings.ts";

/** Whether saving this file, given by its path from app/, takes effect without `?reload=`. */
export function isWatched(file: string, settings: Settings): boolean {
  if (file.startsWith("models/")) return !settings.cacheModelInitialization;
  if (file.startsWith("controllers/")) return !settings.cacheControllerInitialization;
  if (file.startsWith("config/routes.")) return !settings.cacheRoutes;
  return !settings.cacheFileChecking;
}

export function watchesAnything(settings: Settings): boolean {
  return !(
    settings.cacheDatabaseSchema &&
    settings.cacheFileChecking &&
    settings.cacheModelInitialization &&
    settings.cacheControllerInitialization &&
    settings.cacheRoutes
  );
}
