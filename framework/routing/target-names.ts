import { hyphenate } from "../support/text/names.ts";

// Where a controller's name must fit one segment, this stands for the `/` in `admin/users`.
const FOLDER_SEPARATOR = "--";
const ALREADY_CLEAN = /^\w*$/;

/** An action's name from a URL: `by-region` → `byRegion`. Strips characters that could form a file path. */
export function actionFromUrl(text: string): string {
  if (ALREADY_CLEAN.test(text)) return text;
  return text.replace(/[^\w-]/g, "").replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** A controller's name from a URL: `price-list` → `priceList`; `admin--users` → `admin/users`. */
export function controllerFromUrl(text: string): string {
  if (ALREADY_CLEAN.test(text)) return text;
  return text.split(FOLDER_SEPARATOR).map(actionFromUrl).filter(Boolean).join("/");
}

/** A controller's or action's name as a URL segment. */
export function nameInUrl(name: string): string {
  return hyphenate(name.replaceAll("/", FOLDER_SEPARATOR).replace(/[^\w-]/g, ""));
}
