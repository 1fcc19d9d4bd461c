import type { PartialImgHTMLAttributes } from "preact";
import { upperFirst } from "../../support/text/names.ts";
import { type AttributesOf, element } from "../helper/attributes.ts";
import { component } from "../helper/definition.ts";
import type { View } from "../view.ts";
import { assetPath, assetUrl, isExternal } from "./asset-url.ts";

export interface ImageTagOptions extends AttributesOf<PartialImgHTMLAttributes<HTMLImageElement>, "src"> {
  /** A file in public/images, or the URL of an image on another site. */
  readonly source: string;
  /** What the image shows. Default: the file's name, in words. */
  readonly alt?: string | undefined;
}

export const ImageTag = component<ImageTagOptions>({}, ({ source, ...attributes }, view) =>
  element("img", imageAttributes(source, attributes, view)),
);

/** The given attributes, with `src` and whichever of `alt`, `width` and `height` they lack. */
export function imageAttributes(
  source: string,
  attributes: Pick<ImageTagOptions, "alt" | "width" | "height">,
  view: View,
): object {
  view.refuseOwned(attributes, ["src"]);
  const { alt = nameInWords(source), width, height } = attributes;
  if (isExternal(source)) return { ...attributes, src: source, alt };

  const path = assetPath(source, "images");
  const size =
    width === undefined || height === undefined ? view.page.viewEnvironment.assets.sizeOf(path) : undefined;
  const src = assetUrl(path, view);
  return { ...attributes, src, alt, width: width ?? size?.width, height: height ?? size?.height };
}

function nameInWords(source: string): string {
  const [name = ""] = source.slice(source.lastIndexOf("/") + 1).split(/[.?]/);
  return upperFirst(name.replace(/[-_]/g, " "));
}
