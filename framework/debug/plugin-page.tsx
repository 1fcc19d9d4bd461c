import type { HttpResponse } from "../controller/responses/http-response.ts";
import { refuseOtherOrigins } from "../controller/guards/forgery.ts";
import { buildParams } from "../controller/params/params.ts";
import { parseUrlEncoded } from "../controller/params/url-encoded.ts";
import type { RequestContext } from "../controller/request-context.ts";
import type { PluginDefinition } from "../plugins/define.ts";
import { RequestUrl } from "../routing/request-url.ts";
import { raw } from "../view/raw.ts";
import type { ViewRequest } from "../view/request.ts";
import type { AnyTemplate } from "../view/template.ts";
import { withoutAction } from "../application/pages/event-page.ts";
import { framedPage } from "../application/pages/frame.tsx";
import type { AppInstance } from "../application/app-instance.ts";

export const PLUGIN_PAGES = "/wheels/plugins/";

/** A plugin's own page, with the functions that it adds. Undefined if no plugin of that name is loaded. */
export async function pluginPage(
  name: string,
  requestContext: RequestContext,
  body: unknown,
  instance: AppInstance,
): Promise<HttpResponse | undefined> {
  const plugin = instance.loadedCode.plugins.named(name);
  if (!plugin) return undefined;
  if (!requestContext.isGet) refuseOtherOrigins(requestContext);
  const { definition, origin, isActive } = plugin;
  const request = requestFor(definition, requestContext, body);
  const html = await instance.runRequest(async () =>
    instance.renderer.render({ template: templateOf(definition), props: {}, request }),
  );
  return framedPage(
    { title: definition.name, prefix: instance.prefix },
    <>
      <p class="label">Plugin</p>
      <h1>{definition.name}</h1>
      <p class="lead">
        From {origin}.{!isActive && " It adds nothing in this environment."}
      </p>
      {raw(html)}
      <h2>Functions</h2>
      <table>
        {Object.entries(definition.mixin ?? {}).map(([target, functions]) => (
          <tr>
            <th scope="row">{target}</th>
            <td>
              <code>{Object.keys(functions).join(", ")}</code>
            </td>
          </tr>
        ))}
      </table>
    </>,
  );
}

/** Calls the plugin's `page` with the helpers as `this`, and waits for it if need be. */
function templateOf(definition: PluginDefinition): AnyTemplate {
  return (props, context) => {
    const page = context?.page;
    const content = definition.page?.call(page?.helpersFor(props, undefined));
    return content instanceof Promise ? page?.output.defer(async (render) => render(await content)) : content;
  };
}

function requestFor({ name }: PluginDefinition, requestContext: RequestContext, body: unknown): ViewRequest {
  const { settings } = requestContext.app;
  const { query } = new RequestUrl(
    requestContext.url,
    parseUrlEncoded(requestContext.queryString, settings),
    settings,
  );
  const request = withoutAction(requestContext);
  return {
    ...request,
    params: buildParams(query, body, {
      controller: "wheels",
      action: "wheels",
      name: undefined,
      variables: {},
    }),
    urlContext: { ...request.urlContext, ownPath: PLUGIN_PAGES + encodeURIComponent(name) },
  };
}
