import type { LinkHTMLAttributes, ScriptHTMLAttributes } from "preact";
import { listOf, type OneOrMany } from "../../support/utilities/lists.ts";
import { type AttributesOf, element } from "../helper/attributes.ts";
import { component } from "../helper/definition.ts";
import type { View } from "../view.ts";
import { assetPath, assetUrl, isExternal } from "./asset-url.ts";

interface Sources {
  /** The files' names, with or without the extension, or the URLs of files on other sites. */
  readonly sources?: OneOrMany<string> | undefined;
  /** Another name for `sources`. */
  readonly source?: OneOrMany<string> | undefined;
}

export interface StyleSheetLinkTagOptions extends Sources, AttributesOf<LinkHTMLAttributes, "href"> {}

export const StyleSheetLinkTag = component<StyleSheetLinkTagOptions>(
  { type: "text/css", media: "all" },
  ({ source, sources = source, ...attributes }, view) => {
    view.refuseOwned(attributes, ["href"]);
    return listOf(sources).map((name) =>
      element("link", { rel: "stylesheet", ...attributes, href: urlOf(name, "stylesheets", ".css", view) }),
    );
  },
);

export interface JavaScriptIncludeTagOptions extends Sources, AttributesOf<ScriptHTMLAttributes, "src"> {}

export const JavaScriptIncludeTag = component<JavaScriptIncludeTagOptions>(
  { type: "text/javascript" },
  ({ source, sources = source, ...attributes }, view) => {
    view.refuseOwned(attributes, ["src"]);
    return listOf(sources).map((name) =>
      element("script", { ...attributes, src: urlOf(name, "javascripts", ".js", view) }),
    );
  },
);

function urlOf(source: string, folder: string, extension: string, view: View): string {
  if (isExternal(source)) return source;
  const hasExtension = source.endsWith(extension) || source.endsWith(".mjs");
  return assetUrl(assetPath(hasExtension ? source : source + extension, folder), view);
}
