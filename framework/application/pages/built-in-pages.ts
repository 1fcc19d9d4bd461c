import type { HttpResponse } from "../../controller/responses/http-response.ts";
import { routeNotFound } from "../../controller/errors.ts";
import type { RequestData } from "../../controller/params/nest.ts";
import type { RequestContext } from "../../controller/request-context.ts";
import type { AppInstance } from "../app-instance.ts";
import { welcomePage } from "./welcome.tsx";

/** The pages of the reserved controller `wheels`. All but the welcome page are for developers only. */
export async function builtInPage(
  action: string,
  { view, key, name = key }: RequestData,
  requestContext: RequestContext,
  { prefix, hooks }: AppInstance,
): Promise<HttpResponse> {
  const withPages = hooks.filter((each) => each.builtInPage !== undefined);
  if (action === "wheels" && view === undefined) return welcomePage(prefix, withPages.length > 0);
  const wanted = action === "wheels" ? view : action;
  for (const each of withPages) {
    const page =
      typeof wanted === "string" &&
      (await each.builtInPage?.(wanted, typeof name === "string" ? name : "", requestContext));
    if (page) return page;
  }
  throw routeNotFound(requestContext.method, requestContext.path);
}
