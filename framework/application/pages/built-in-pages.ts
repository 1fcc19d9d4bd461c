import type { Answer } from "../../controller/answer.ts";
import { routeNotFound } from "../../controller/errors.ts";
import type { RequestData } from "../../controller/params/nest.ts";
import type { Visit } from "../../controller/visit.ts";
import type { Runtime } from "../runtime.ts";
import { isForDevelopers } from "../settings/environments.ts";
import { mailPreviewPage } from "./mail-preview.tsx";
import { welcomePage } from "./welcome.tsx";

/** The pages of the reserved controller `wheels`. All but the welcome page are for developers only. */
export async function builtInPage(
  action: string,
  _query: RequestData,
  visit: Visit,
  runtime: Runtime,
): Promise<Answer> {
  const { prefix, settings, mailer } = runtime;
  if (action === "wheels") return welcomePage(prefix);
  if (isForDevelopers(settings.environment) && action === "mail")
    return mailPreviewPage(mailer.outbox, prefix);
  throw routeNotFound(visit.method, visit.path);
}
