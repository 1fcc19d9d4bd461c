import { NotFoundError } from "objection";
import type { HttpResponse } from "../../controller/responses/http-response.ts";
import { chooseFormat, contentTypeOf } from "../../controller/formats/formats.ts";
import { namedFormat } from "../../controller/formats/named-format.ts";
import type { RequestContext } from "../../controller/request-context.ts";
import { WheelsError } from "../../support/error.ts";
import { eventThatThrew } from "../events/event-handlers.ts";
import type { AppInstance } from "../app-instance.ts";
import { eventPage } from "./event-page.ts";
import { plainPage } from "./frame.tsx";

// An `import` would read every export of the module, and one of those loads a whole HTTP client.
const { STATUS_CODES } = process.getBuiltinModule("node:http");

/** The one place where anything thrown becomes a response. */
export async function errorResponse(
  thrown: unknown,
  requestContext: RequestContext,
  instance: AppInstance,
): Promise<HttpResponse> {
  const { settings, loadedCode, prefix, log } = instance;
  const error = loadedCode.withSourceLines(thrown instanceof Error ? thrown : new Error(String(thrown)));
  const status = statusOf(error);
  const { id: reqId, method } = requestContext.request;
  log[status >= 500 ? "error" : "info"](
    { reqId, method, path: requestContext.path, err: error },
    error.message,
  );
  if (status >= 500) for (const hooks of instance.hooks) hooks.onError?.(error, requestContext);

  // Only a complaint about the request itself is fit for a visitor to read.
  const isExplained = settings.showErrorInformation || (status < 500 && status !== 404);
  const title = STATUS_CODES[status] ?? "Error";
  if (isForJson(requestContext)) {
    const details = isExplained && { code: "code" in error ? error.code : undefined, message: error.message };
    return {
      status,
      type: contentTypeOf("json"),
      body: JSON.stringify({ status, error: title, ...details }),
    };
  }
  if (settings.showErrorInformation)
    for (const hooks of instance.hooks) if (hooks.errorPage) return hooks.errorPage(error, status);
  if (isExplained) return plainPage(status, title, error.message, prefix);

  if (status === 404) {
    const own = await eventPage("onMissingTemplate", status, {}, requestContext, instance);
    return own ?? plainPage(status, "File Not Found!", "There is no page at this address.", prefix);
  }
  const own = await eventPage(
    "onError",
    status,
    { exception: error, eventName: eventThatThrew(error) },
    requestContext,
    instance,
  );
  return (
    own ?? plainPage(status, "Error!", "Something went wrong on our side. Please try again later.", prefix)
  );
}

/** A client that accepts anything, as `fetch` does, gets errors in the format that it would have got data in. */
function isForJson(requestContext: RequestContext): boolean {
  const { formats, request } = requestContext;
  // Before an action is known, as when the body cannot be read, what was sent is the only sign.
  const usual = formats?.[0] ?? /[/+](json)\b/.exec(request.headers["content-type"] ?? "")?.[1];
  const isMeant = (namedFormat(requestContext)?.toLowerCase() ?? usual) === "json";
  return (
    chooseFormat(isMeant ? ["json", "html"] : ["html", "json"], undefined, request.headers.accept) === "json"
  );
}

/** Of other errors only Objection's and Fastify's are believed: an HTTP client's has someone else's status. */
export function statusOf(error: unknown): number {
  if (!(error instanceof Error)) return 500;
  if (error instanceof WheelsError) return error.status;
  if (error instanceof NotFoundError) return 404;
  const isFastifys = "code" in error && String(error.code).startsWith("FST_");
  return isFastifys && "statusCode" in error && typeof error.statusCode === "number" ? error.statusCode : 500;
}
