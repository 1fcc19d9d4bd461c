import { assetHelpers } from "./assets/helpers.ts";
import { formHelpers } from "./forms/helpers.ts";
import { layoutHelpers } from "./layouts/helpers.ts";
import { linkHelpers } from "./links/helpers.ts";
import { sessionHelpers } from "./session/helpers.ts";

/** The definition of every helper that helpers.ts declares, by the name that views use. */
export const builtInHelpers = {
  ...layoutHelpers,
  ...linkHelpers,
  ...formHelpers,
  ...sessionHelpers,
  ...assetHelpers,
};
