import type { AnyTemplate } from "./template.ts";

/** The files in app/views. The application implements it. */
export interface ViewCatalog {
  /** The default export of the file at a path such as `users/add`, ignoring case, hyphens and underscores. */
  find(path: string): AnyTemplate | undefined;
  /** Every file's path. */
  readonly paths: readonly string[];
  /** The controller that a view path or a controller name belongs to, such as `priceList` for `pricelist/index`. */
  controllerOf(owner: string): string | undefined;
}
