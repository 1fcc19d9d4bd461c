import { type Answer, HTML } from "../../controller/answer.ts";
import { buildParams } from "../../controller/params/params.ts";
import type { Visit } from "../../controller/visit.ts";
import type { ViewRequest } from "../../view/request.ts";
import type { Props } from "../../view/template.ts";
import type { PageEvents } from "../events.ts";
import type { Runtime } from "../runtime.ts";

/** The application's page for an event. Undefined if it has none, or if that page fails too, which is logged. */
export async function eventPage(
  name: keyof PageEvents,
  status: number,
  props: Props,
  visit: Visit,
  runtime: Runtime,
): Promise<Answer | undefined> {
  const template = runtime.events.page(name);
  if (!template) return undefined;
  try {
    return {
      status,
      type: HTML,
      body: await runtime.renderer.render({ template, props, request: withoutAction(visit) }),
    };
  } catch (error) {
    runtime.log.error({ err: runtime.codebase.withSourceLines(error) }, `The ${name} page failed`);
    return undefined;
  }
}

/** These pages stand outside any action, and leave the session alone, since its store may be what failed. */
export function withoutAction(visit: Visit): ViewRequest {
  return {
    params: buildParams({}, undefined, {
      controller: "wheels",
      action: "wheels",
      name: undefined,
      variables: {},
    }),
    urlContext: visit.urlContext("wheels", "wheels"),
    flashMessages: () => ({}),
    authenticityToken: () => undefined,
    personalReads: 0,
    cacheKey: () => undefined,
  };
}
