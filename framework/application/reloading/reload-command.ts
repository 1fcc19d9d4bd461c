import type { Environment } from "../../support/environments.ts";

/** What `?reload=` and `?except=` have asked of a running application. It holds until the next reload. */
export interface ReloadCommand {
  /** A new id for each reload. Empty before the first. */
  readonly reloadId: string;
  /** The environment that was switched to. */
  readonly environment?: Environment | undefined;
  /** Overrides the `ipExceptions` setting. */
  readonly ipExceptions?: readonly string[] | undefined;
}

export const NO_RELOAD: ReloadCommand = { reloadId: "" };
