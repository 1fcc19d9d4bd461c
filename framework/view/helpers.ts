import type { ControllerName } from "../routing/registry.ts";
import type { AssetHelpers } from "./assets/helpers.ts";
import type { ErrorHelpers } from "./forms/bound/error-helpers.ts";
import type { BoundHelpers } from "./forms/bound/helpers.ts";
import type { FormHelpers } from "./forms/helpers.ts";
import type { TagHelpers } from "./forms/tag-helpers.ts";
import type { LayoutHelpers } from "./layouts/helpers.ts";
import type { LinkHelpers } from "./links/helpers.ts";
import type { PartialHelpers } from "./partials/helpers.ts";
import type { Params } from "./request.ts";
import type { TextHelpers } from "./text/helpers.ts";
import type { VisitorHelpers } from "./visitor/helpers.ts";

/** The helpers that features add. Each declares its own, in its provider.ts. */
export interface FeatureHelpers<Props, Name extends ControllerName> {} // oxlint-disable-line no-unused-vars

/**
 * The second argument of every view, layout and partial. Form fields are bound to the template's `Props`, and
 * links default to the controller `Name`. Plugins add their helpers to this interface.
 */
export interface Helpers<Props, Name extends ControllerName>
  extends
    LayoutHelpers<Name>,
    PartialHelpers<Name>,
    LinkHelpers<Name>,
    FormHelpers<Name>,
    BoundHelpers<Props>,
    ErrorHelpers<Props>,
    TagHelpers,
    TextHelpers,
    VisitorHelpers,
    AssetHelpers,
    FeatureHelpers<Props, Name> {
  /** The request's query string, form fields and path variables. */
  readonly params: Params;
}
