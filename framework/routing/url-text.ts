import { malformedUrl, unencodableText } from "./errors.ts";

/** The file name in `Partial` and `Off` URLs. It keeps the links of ported ColdFusion applications valid. */
export const SCRIPT_NAME = "index.cfm";

const NEEDS_NO_ENCODING = /^[\w.-]*$/;
export const MARK = "~";

/** Percent-encodes text for one path segment, or for one name or value of a query. */
export function encodeText(text: string): string {
  if (NEEDS_NO_ENCODING.test(text)) return text;
  try {
    return encodeURIComponent(text).replaceAll("%24", "$");
  } catch (cause) {
    throw unencodableText(cause);
  }
}

/** The decoded segments of a path, without the empty ones. */
export function segmentsOf(path: string): string[] {
  const segments: string[] = [];
  for (let start = 0, end = 0; start < path.length; start = end + 1) {
    end = path.indexOf("/", start);
    if (end < 0) end = path.length;
    if (end > start) segments.push(path.slice(start, end));
  }
  try {
    return path.includes("%") ? segments.map(decodeURIComponent) : segments;
  } catch (cause) {
    throw malformedUrl(cause);
  }
}

/** Whether text has a special meaning at some position in a URL, and so needs escaping. */
export type IsReserved = (text: string) => boolean;

/**
 * Escapes reserved text by appending `~`: `..` becomes `..~`, and `..~` becomes `..~~`. Percent-encoding
 * would not work, since browsers and proxies read `%2E%2E` as `..`.
 */
export function markReserved(text: string, isReserved: IsReserved): string {
  return isReserved(withoutMarks(text)) ? text + MARK : text;
}

/** Undoes {@link markReserved}. */
export function unmarkReserved(text: string, isReserved: IsReserved): string {
  return text.endsWith(MARK) && isReserved(withoutMarks(text)) ? text.slice(0, -1) : text;
}

function withoutMarks(text: string): string {
  let end = text.length;
  while (text[end - 1] === MARK) end--;
  return text.slice(0, end);
}
