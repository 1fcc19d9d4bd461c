import { fastifySend } from "../support/packages/deferred-libraries.ts";

/** The formats of `renderWith`, which skip the MIME lookup, and newer ones that the MIME table lacks. */
const FILE_TYPE = /^(?:html|json|xml|csv|pdf|xls|geojson|jsonl|ndjson|parquet|zst)$/i;
/** These are in the MIME table, but are far more often the end of a domain name or a number. */
const END_OF_NAME = /^(?:com|org|\d+)$/i;

/** Whether text after a dot names a type of file, as `gpx` does and `find` does not. */
export function isFileType(extension: string): boolean {
  if (FILE_TYPE.test(extension)) return true;
  return !END_OF_NAME.test(extension) && fastifySend().mime.getType(extension) !== null;
}
