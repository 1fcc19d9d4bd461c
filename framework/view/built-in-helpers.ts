import { assetHelpers } from "./assets/helpers.ts";
import { errorHelpers } from "./forms/bound/error-helpers.ts";
import { boundHelpers } from "./forms/bound/helpers.ts";
import { formHelpers } from "./forms/helpers.ts";
import { tagHelpers } from "./forms/tag-helpers.ts";
import { layoutHelpers } from "./layouts/helpers.ts";
import { linkHelpers } from "./links/helpers.ts";
import { partialHelpers } from "./partials/helpers.ts";
import { textHelpers } from "./text/helpers.ts";
import { visitorHelpers } from "./visitor/helpers.ts";

/** The definition of every helper that helpers.ts declares, by the name that views use. */
export const builtInHelpers = {
  ...layoutHelpers,
  ...partialHelpers,
  ...linkHelpers,
  ...formHelpers,
  ...boundHelpers,
  ...errorHelpers,
  ...tagHelpers,
  ...textHelpers,
  ...visitorHelpers,
  ...assetHelpers,
};
