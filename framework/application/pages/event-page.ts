import { type HttpResponse, HTML } from "../../controller/responses/http-response.ts";
import { buildParams } from "../../controller/params/params.ts";
import type { RequestContext } from "../../controller/request-context.ts";
import type { ViewRequest } from "../../view/request.ts";
import type { Props } from "../../view/template.ts";
import type { PageEvents } from "../events/events.ts";
import type { AppInstance } from "../app-instance.ts";

/** The application's page for an event. Undefined if it has none, or if that page fails too, which is logged. */
export async function eventPage(
  name: keyof PageEvents,
  status: number,
  props: Props,
  requestContext: RequestContext,
  instance: AppInstance,
): Promise<HttpResponse | undefined> {
  const template = instance.events.page(name);
  if (!template) return undefined;
  try {
    return {
      status,
      type: HTML,
      body: await instance.renderer.render({ template, props, request: withoutAction(requestContext) }),
    };
  } catch (error) {
    instance.log.error({ err: instance.loadedCode.withSourceLines(error) }, `The ${name} page failed`);
    return undefined;
  }
}

/** A view request for a page that has no action. It never reads the session, whose store may have failed. */
export function withoutAction(requestContext: RequestContext): ViewRequest {
  return {
    params: buildParams({}, undefined, {
      controller: "wheels",
      action: "wheels",
      name: undefined,
      variables: {},
    }),
    urlContext: requestContext.urlContext("wheels", "wheels"),
    flashMessages: () => ({}),
    authenticityToken: () => undefined,
    personalReads: 0,
    cacheKey: () => undefined,
  };
}
