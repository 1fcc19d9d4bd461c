const ZONED =
  /(?:Z|GMT|UTC|\b[ECMP][SD]T|:\d\d(?:\.\d+)?(?: [AP]M)? ?[+-]\d\d(?::?\d\d)?|[+-]\d{4})(?: \(.*\))?$/i;
const DATE_LIKE = /\d\D+\d|\d{4}|^(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\D+\d/i;

/**
 * Parses text that is not strict ISO 8601, such as `2021/02/03`, `Feb 3, 2021` or `2021-02-30`, with `Date.parse`.
 * Text without a time zone is read as UTC.
 */
export function timeOfLooseText(text: string): number {
  // `Date.parse` would accept almost any words followed by a number, and MySQL's zero date.
  if (!DATE_LIKE.test(text) || /^0000-|^\d{4}-(?:00|\d\d-00)/.test(text)) return Number.NaN;
  if (ZONED.test(text)) return Date.parse(text.replace(/(?<=:\d\d(?:\.\d+)?[+-]\d\d)$/, ":00"));
  return Date.parse(/\dT\d/.test(text) ? `${text}Z` : `${text} UTC`);
}
