import { h } from "preact";
import { renderToString } from "preact-render-to-string";
import type { Answer } from "../../controller/answer.ts";
import { chooseFormat, contentTypeOf } from "../../controller/formats/formats.ts";
import type { Visit } from "../../controller/visit.ts";
import type { Runtime } from "../runtime.ts";
import { eventPage } from "./event-page.ts";
import { plainPage } from "./frame.tsx";
import { ReloadForm } from "./reload-controls.tsx";

const status = 503;
const TEXT = "We are working on the site, and will be back shortly.";

/** What everyone but the `ipExceptions` gets in the maintenance environment. `canLeave` adds a developer's way out. */
export async function maintenancePage(visit: Visit, runtime: Runtime, canLeave: boolean): Promise<Answer> {
  const headers = { "cache-control": "no-store" };
  if (chooseFormat(["html", "json"], undefined, visit.request.headers.accept) === "json") {
    const body = JSON.stringify({ status, error: "Service Unavailable", message: TEXT });
    return { status, headers, type: contentTypeOf("json"), body };
  }
  const own = await runtime.runRequest(() => eventPage("onMaintenance", status, {}, visit, runtime));
  const page = own ?? plainPage(status, "Maintenance!", TEXT, runtime.prefix);
  return {
    ...page,
    headers,
    body: canLeave && typeof page.body === "string" ? withWayOut(page.body, visit) : page.body,
  };
}

function withWayOut(html: string, visit: Visit): string {
  const buttons = { true: { caption: "Leave maintenance" } };
  const form = renderToString(h(ReloadForm, { visit, buttons, class: "wheels-leave" }));
  const end = html.lastIndexOf("</body>");
  return end < 0 ? html + form : html.slice(0, end) + form + html.slice(end);
}
