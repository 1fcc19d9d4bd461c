import type { ViewCatalog } from "./catalog.ts";
import { nameLeavesViews, templateNotFound } from "./errors.ts";
import type { AnyTemplate } from "./template.ts";

/**
 * The path under app/views that a name stands for: `x` and `sub/x` start at the controller's folder, and
 * `/x` at the top.
 */
export function templatePath(name: string, controller: string): string {
  const path = name.startsWith("/") ? name : `${controller}/${name}`;
  const segments = path.split("/").filter((segment) => segment !== "" && segment !== ".");
  if (segments.includes("..") || /[\\:]|\p{Cc}/u.test(path)) throw nameLeavesViews(name);
  return segments
    .join("/")
    .replace(/\.\w+$/, "")
    .toLowerCase();
}

/** {@link templatePath} for a partial or its layout, whose file name starts with an underscore. */
export function partialPath(name: string, controller: string): string {
  const path = templatePath(name, controller);
  const start = path.lastIndexOf("/") + 1;
  return path[start] === "_" ? path : `${path.slice(0, start)}_${path.slice(start)}`;
}

/** The template at a path, or an error that names the file to create. */
export function templateAt(path: string, catalog: ViewCatalog): AnyTemplate {
  const template = catalog.find(path);
  if (template === undefined) throw templateNotFound(path, catalog.paths);
  return template;
}
