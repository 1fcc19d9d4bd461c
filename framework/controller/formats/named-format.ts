import type { Visit } from "../visit.ts";

/**
 * The format that a request names: the URL's, unless a filter has set `params.format`. A field of the body may be
 * a record's own `format`, so it counts only if the URL names none and the action provides it.
 */
export function namedFormat({ params, formats, urlFormat, bodyFormat }: Visit): string | undefined {
  if (bodyFormat === undefined || params?.format !== bodyFormat) return nameIn(params?.format);
  return nameIn(urlFormat) ?? formats?.find((format) => format === nameIn(bodyFormat)?.toLowerCase());
}

function nameIn(param: unknown): string | undefined {
  return typeof param === "string" && param !== "" ? param : undefined;
}
