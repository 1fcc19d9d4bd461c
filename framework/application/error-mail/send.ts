import type { Visit } from "../../controller/visit.ts";
import { Mailer } from "../../mail/mailer.ts";
import { listOf } from "../../support/lists.ts";
import type { Runtime } from "../runtime.ts";
import { errorReport } from "./report.tsx";

/** Mails an error if the settings ask for that. Nothing waits for it but shutdown, and a failure is logged. */
export function mailError(error: Error, visit: Visit, runtime: Runtime): void {
  const { settings, log } = runtime;
  const to = listOf(settings.errorEmailAddress).filter((address) => address !== "");
  const [from] = to;
  if (!settings.sendEmailOnError || from === undefined) return;
  const claim = runtime.mailAllowance.claim(settings.maximumErrorEmails);
  if (!claim) return;

  const smtpUrl = settings.errorEmailServer;
  const mailer = smtpUrl ? new Mailer({ settings: { smtpUrl }, keepsUnsent: false }) : runtime.mailer;
  runtime
    .runRequest(async () =>
      mailer.send({ from, to, subject: "Error", html: errorReport(error, visit, runtime, claim.withheld) }),
    )
    .catch((failure: unknown) => log.error({ err: failure }, "The error mail was not sent"));
}
