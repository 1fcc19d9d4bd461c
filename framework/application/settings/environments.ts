export const ENVIRONMENTS = ["design", "development", "testing", "maintenance", "production"] as const;

/** How an application runs: what it caches, and how much it shows of errors. */
export type Environment = (typeof ENVIRONMENTS)[number];

export function isEnvironment(name: unknown): name is Environment {
  return ENVIRONMENTS.some((environment) => environment === name);
}

/** Whether this is an environment for a developer's own machine. */
export function isForDevelopers(environment: Environment): boolean {
  return environment === "design" || environment === "development";
}

/** The defaults that depend on the environment. */
export function environmentDefaults(environment: Environment) {
  const cachesCode = environment !== "design";
  const cachesOutput = !isForDevelopers(environment);
  return {
    environment,
    cacheDatabaseSchema: cachesCode,
    cacheFileChecking: cachesCode,
    cacheImages: cachesCode,
    cacheModelInitialization: cachesCode,
    cacheControllerInitialization: cachesCode,
    cacheRoutes: cachesCode,
    cacheActions: cachesOutput,
    cachePages: cachesOutput,
    cachePartials: cachesOutput,
    cacheQueries: cachesOutput,
    showDebugInformation: isForDevelopers(environment),
    refreshBrowser: environment === "design",
    showErrorInformation: environment !== "production",
    sendEmailOnError: environment === "production",
  };
}
