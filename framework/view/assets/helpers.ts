import type { Template } from "../define.ts";
import type { Definitions } from "../helper/definition.ts";
import { WheelsScriptTag, type WheelsScriptTagOptions } from "../script.ts";
import { ImageTag, type ImageTagOptions } from "./image-tag.ts";
import {
  JavaScriptIncludeTag,
  type JavaScriptIncludeTagOptions,
  StyleSheetLinkTag,
  type StyleSheetLinkTagOptions,
} from "./include-tags.ts";

/**
 * The helpers for files in public/. Their URLs carry a hash of the file, so browsers can cache them forever.
 */
export interface AssetHelpers {
  /**
   * A `<link>` for each style sheet, from public/stylesheets.
   *
   * @example <StyleSheetLinkTag sources={["reset", "application"]} />
   */
  readonly StyleSheetLinkTag: Template<StyleSheetLinkTagOptions>;
  /**
   * A `<script>` for each script, from public/javascripts.
   *
   * @example <JavaScriptIncludeTag source="application" defer />
   */
  readonly JavaScriptIncludeTag: Template<JavaScriptIncludeTagOptions>;
  /**
   * An `<img>` from public/images, with its width and height read from the file.
   *
   * @example <ImageTag source="logo.png" alt="Wheels" />
   */
  readonly ImageTag: Template<ImageTagOptions>;
  /** The `<script>` that makes `confirm`, `disable` and a link's `method` work. It belongs in the layout. */
  readonly WheelsScriptTag: Template<WheelsScriptTagOptions>;
}

export const assetHelpers = {
  StyleSheetLinkTag,
  JavaScriptIncludeTag,
  ImageTag,
  WheelsScriptTag,
} satisfies Definitions<AssetHelpers>;
