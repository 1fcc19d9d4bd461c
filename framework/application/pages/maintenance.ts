import type { Answer } from "../../controller/answer.ts";
import { chooseFormat, contentTypeOf } from "../../controller/formats/formats.ts";
import type { Visit } from "../../controller/visit.ts";
import type { Runtime } from "../runtime.ts";
import { eventPage } from "./event-page.ts";
import { plainPage } from "./frame.tsx";

const status = 503;
const TEXT = "We are working on the site, and will be back shortly.";

/** What everyone but the `ipExceptions` gets in the maintenance environment. */
export async function maintenancePage(visit: Visit, runtime: Runtime): Promise<Answer> {
  const headers = { "cache-control": "no-store" };
  if (chooseFormat(["html", "json"], undefined, visit.request.headers.accept) === "json") {
    const body = JSON.stringify({ status, error: "Service Unavailable", message: TEXT });
    return { status, headers, type: contentTypeOf("json"), body };
  }
  const own = await runtime.runRequest(() => eventPage("onMaintenance", status, {}, visit, runtime));
  return { ...(own ?? plainPage(status, "Maintenance!", TEXT, runtime.prefix)), headers };
}
