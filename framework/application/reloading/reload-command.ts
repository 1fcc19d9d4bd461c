import type { Environment } from "../../support/environments.ts";

/** What `?reload=` and `?except=` have asked of a running application. It holds until the next reload. */
export interface ReloadCommand {
  /** Differs with each reload. Blank until the first. */
  readonly reloadId: string;
  /** The environment that was switched to. */
  readonly environment?: Environment | undefined;
  /** The list that stands in for the `ipExceptions` setting. */
  readonly ipExceptions?: readonly string[] | undefined;
}

export const NO_RELOAD: ReloadCommand = { reloadId: "" };
