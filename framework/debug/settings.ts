import { type Environment, isForDevelopers } from "../support/environments.ts";

/** The settings of the debug tools. */
export interface DebugSettings {
  /** Adds the debug footer to pages. On in design and development. Production never shows it. */
  showDebugInformation: boolean;
  /** Warns in the debug footer when one query is repeated in a loop. */
  warnOnRepeatedQueries: boolean;
  /** Reloads open pages when a file is saved. On in design. It needs `showDebugInformation`. */
  refreshBrowser: boolean;
}

export function defaultDebugSettings(environment: Environment): DebugSettings {
  return {
    showDebugInformation: isForDevelopers(environment),
    warnOnRepeatedQueries: true,
    refreshBrowser: environment === "design",
  };
}
