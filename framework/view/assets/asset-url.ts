import { originOf } from "../../routing/url-for.ts";
import { listOf } from "../../support/utilities/lists.ts";
import type { View } from "../view.ts";

/** Whether a source is on another site, and so is left as it is. */
export function isExternal(source: string): boolean {
  return /^(?:https?:)?\/\//i.test(source);
}

/** A source's path in public/. One that starts with a slash is not put in `folder`. */
export function assetPath(source: string, folder: string): string {
  return source.startsWith("/") ? source : `/${folder}/${source}`;
}

/** The URL of a file in public/, with its version and its host. */
export function assetUrl(path: string, view: View): string {
  const { assets } = view.page.viewEnvironment;
  const { assetQueryString } = view.settings;
  const version = assetQueryString === true ? assets.hashOf(path) : assetQueryString;
  const query = version ? `?v=${encodeURIComponent(version)}` : "";
  return originFor(path, view) + assets.prefix + path.replace(/[^\w./@-]+/g, encodeURIComponent) + query;
}

function originFor(path: string, { settings, request, page }: View): string {
  const { http, https = http } = settings.assetPaths;
  if (https === undefined && !page.isMail) return "";

  const origin = request.urlContext.origin();
  const { protocol } = origin;
  const hosts = listOf(protocol === "https" ? https : http);
  const chosen = hosts[Buffer.from(path).reduce((sum, byte) => sum + byte, 0) % hosts.length];
  if (chosen !== undefined) return isExternal(chosen) ? chosen : `${protocol}://${chosen}`;
  return page.isMail ? originOf({}, origin) : "";
}
