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
