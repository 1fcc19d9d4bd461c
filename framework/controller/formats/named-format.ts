import type { RequestContext } from "../request-context.ts";

/**
 * The format that a request names: the URL's, unless a filter has set `params.format`. A field of the body may be
 * a record's own `format`, so it counts only if the URL names none and the action provides it. HTML needs a
 * view, which an action for JSON clients may lack, so `html` there leaves the choice to the Accept header.
 */
export function namedFormat({ params, formats, urlFormat, bodyFormat }: RequestContext): string | undefined {
  if (bodyFormat === undefined || params?.format !== bodyFormat) return nameIn(params?.format);
  const inBody = nameIn(bodyFormat)?.toLowerCase();
  return nameIn(urlFormat) ?? formats?.find((format) => format === inBody && format !== "html");
}

function nameIn(param: unknown): string | undefined {
  return typeof param === "string" && param !== "" ? param : undefined;
}
