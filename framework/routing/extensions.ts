/** The formats that `renderWith` knows. */
const FORMATS = "html|json|xml|csv|pdf|xls";
/** Files that an action commonly sends by itself. None is likely to end a name, as `com`, `js` or `find` may. */
const FILES = "png|jpe?g|gif|webp|avif|svg|ico|rss|atom|ics|vcf|txt|tsv|ya?ml|xlsx|docx|zip|mp3|mp4";

const COMMON_EXTENSION = new RegExp(`^(?:${FORMATS}|${FILES})$`, "i");

/** Whether text after a dot is surely a format, even where the dot could belong to a variable's value. */
export function isCommonExtension(text: string): boolean {
  return COMMON_EXTENSION.test(text);
}
