import { h } from "preact";
import { renderToString } from "preact-render-to-string";
import type { HttpResponse } from "../../controller/responses/http-response.ts";
import { chooseFormat, contentTypeOf } from "../../controller/formats/formats.ts";
import type { RequestContext } from "../../controller/request-context.ts";
import type { AppInstance } from "../app-instance.ts";
import { eventPage } from "./event-page.ts";
import { plainPage } from "./frame.tsx";
import { ReloadForm } from "./reload-controls.tsx";

const status = 503;
const TEXT = "We are working on the site, and will be back shortly.";

/**
 * The maintenance page, shown to all but the `ipExceptions`. `canLeave` adds a "Leave maintenance" button.
 */
export async function maintenancePage(
  requestContext: RequestContext,
  instance: AppInstance,
  canLeave: boolean,
): Promise<HttpResponse> {
  const headers = { "cache-control": "no-store" };
  if (chooseFormat(["html", "json"], undefined, requestContext.request.headers.accept) === "json") {
    const body = JSON.stringify({ status, error: "Service Unavailable", message: TEXT });
    return { status, headers, type: contentTypeOf("json"), body };
  }
  const own = await instance.runRequest(() =>
    eventPage("onMaintenance", status, {}, requestContext, instance),
  );
  const page = own ?? plainPage(status, "Maintenance!", TEXT, instance.prefix);
  return {
    ...page,
    headers,
    body: canLeave && typeof page.body === "string" ? withLeaveButton(page.body, requestContext) : page.body,
  };
}

function withLeaveButton(html: string, requestContext: RequestContext): string {
  const buttons = { true: { caption: "Leave maintenance" } };
  const form = renderToString(h(ReloadForm, { requestContext, buttons, class: "wheels-leave" }));
  const end = html.lastIndexOf("</body>");
  return end < 0 ? html + form : html.slice(0, end) + form + html.slice(end);
}
